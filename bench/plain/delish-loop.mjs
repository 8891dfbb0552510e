let state = 0;
let sum = 0;
for (let i = 0; i < 1000000; i++) {
  state = (state * 1103 + 12345) % 1000003;
  sum = (state & 1) === 0 ? sum + Math.trunc(state / 7) : sum ^ (state << 3);
  sum %= 1000000007;
}
console.log(sum);
