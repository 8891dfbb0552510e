/* global $ */
process.stdout.write((await $`echo hi`).stdout);
