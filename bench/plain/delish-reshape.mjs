const records = [];
for (let i = 1; i <= 24000; i++)
  records.push({ id: i, team: `team-${(i * 7919) % 100}`, score: (i * 31) % 1009, tags: ["a", "b"] });
const text = JSON.stringify(records);
let length = 0;
let teams;
for (let round = 0; round < 10; round++) {
  teams = {};
  for (const { id, team, score } of JSON.parse(text)) {
    teams[team] ??= { total: 0, ids: [] };
    teams[team].total += score;
    teams[team].ids.push(id);
  }
  length += JSON.stringify(teams).length;
}
console.log(`${records.length} ${Object.keys(teams).length} ${length}`);
