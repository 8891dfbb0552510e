let total = 0;

function chain(n) {
  let steps = 0;
  for (; n > 1; steps++, total++) n = n % 2 === 0 ? n / 2 : 3 * n + 1;
  return steps;
}

let longest = 0;
for (let start = 1; start <= 300000; start++) longest = Math.max(longest, chain(start));
console.log(`${total} ${longest}`);
