/* global $ */
for (let i = 0; i < 500; i++) await $`/bin/true`;
console.log("done");
