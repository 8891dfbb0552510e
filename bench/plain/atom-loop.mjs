let state = 1;
let total = 0;
for (let i = 0; i < 1500000; i++) {
  state = (state * 75 + 74) % 65537;
  total = (total + (state % 2 === 0 ? state / 2 : i % 7)) % 1000003;
}
console.log(total);
