declare -A counts
bytes=0
while read -r _ _ _ status size; do
  ((counts[$status]++, bytes += size))
done
echo "${counts[200]} ${counts[404]} ${counts[500]} $bytes"
