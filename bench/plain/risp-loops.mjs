const wrap = (n) => (n >= 1000003 ? n - 1000003 : n);
let acc = 1;
for (let i = 80; i > 0; i--) {
  for (let j = 40; j > 0; j--) {
    for (let k = 40; k > 0; k--) acc = wrap(wrap(acc + acc) + k + j + i);
  }
}
console.log(acc);
