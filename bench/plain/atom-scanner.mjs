const text = "total = price_1 * 42 + (tax - 7) / rate; ".repeat(2000);
const kindOf = (c) =>
  c === " " ? "space" : "0123456789".includes(c) ? "digit" : "=*+-/();".includes(c) ? "sign" : "letter";
const counts = { space: 0, digit: 0, sign: 0, letter: 0 };
for (let round = 0; round < 10; round++) {
  let previous = "space";
  for (let i = 0; i < text.length; i++) {
    const kind = kindOf(text[i]);
    if (kind !== previous || kind === "sign") counts[kind]++;
    previous = kind;
  }
}
console.log(`${counts.digit} ${counts.letter} ${counts.sign}`);
