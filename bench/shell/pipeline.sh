head -c 2000000000 /dev/zero | cat | wc -c
