let seed = 1;
const people = [];
for (let i = 0; i < 100000; i++) {
  seed = (seed * 48271) % 2147483647;
  people.push({ name: `n${seed % 99991}`, age: seed % 90 });
}
let check = 0;
for (let round = 0; round < 3; round++) {
  const byName = people.toSorted((a, b) => (a.name < b.name ? -1 : a.name > b.name ? 1 : 0));
  for (const { name, age } of byName.toSorted((a, b) => a.age - b.age))
    check = (check * 31 + age + name.length) % 1000003;
}
console.log(check);
