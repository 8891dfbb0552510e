const syllables = ["ba", "ko", "mi", "ru", "te", "zo", "an"];
let check = 0;
for (let round = 1; round <= 5000; round++) {
  const words = [];
  for (let i = 1; i <= 100; i++) words.push(syllables[(round + i) % 7] + syllables[(round * i) % 7] + i);
  const line = words.join(" ");
  check = (check * 31 + line.split("o").length + line.split(" ").length) % 1000003;
}
console.log(check);
