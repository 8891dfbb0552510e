for ((i = 0; i < 500; i++)); do /bin/true; done
echo done
