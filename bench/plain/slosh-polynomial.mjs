const coefficients = Array.from({ length: 100 }, (_, i) => 1 / (i + 1));

function evaluate(x) {
  let sum = 0;
  for (let i = 0; i < coefficients.length; i++) sum = sum * x + coefficients[i];
  return sum;
}

const steps = 250000;
const width = 1 / steps;
let total = 0;
for (let i = 0; i < steps; i++) total += width * evaluate(width * i);
console.log(Math.round(100000 * total));
