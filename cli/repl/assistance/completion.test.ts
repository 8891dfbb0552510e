import { expect, test } from "vitest";
import { startShell } from "../../../testing/shell.ts";
import { KEYS } from "../../../testing/terminal.ts";

const home = { "bin/frobnicate": "#!/bin/sh\n", "notes/a $b; c.txt": "inside\n", "notes/zebra": "" };
const env = { PATH: `bin:${process.env.PATH}` };

// What is entered first; then what is typed before Tab, and what the line becomes.
const CASES = {
  delish: [
    ["$settings = [colour: [dark: true]]; greet-all = { out 1 }"],
    ["$sett", "$settings"],
    ["$settings.colour.da", "$settings.colour.dark"],
    ["$settings.ke", "$settings.keys"],
    ["greet-", "greet-all"],
    ["String.upp", "String.upper"],
    ["run true | frobn", "run true | frobnicate "],
    ["run cat no\ta", "run cat notes/a\\ \\$b\\;\\ c.txt "],
    ['Path.read "~/notes/a', 'Path.read "~/notes/a \\$b; c.txt" '],
  ],
  slosh: [
    ["(def settings 1)"],
    ["(prn setti", "(prn settings"],
    ["(str-upp", "(str-upper"],
    ["frobn", "frobnicate "],
    ["cat notes/z", "cat notes/zebra "],
    ["echo $TMPD", "echo $TMPDIR"],
  ],
  atom: [
    ['settings := {"colour": 1}'],
    ["setti", "settings"],
    ["settings@c", "settings@colour"],
    ["math@sq", "math@sqrt"],
    ["frobn", "frobnicate"],
    ["cat ./notes/a", 'cat "./notes/a $b; c.txt" '],
  ],
  flesh: [
    ["(def settings 'some' 1)"],
    ["(echo setti", "(echo settings"],
    ["(l frobn", "(l frobnicate "],
    ["cat notes/z", "cat notes/zebra "],
  ],
  risp: [["(def settings 1)"], ["(+ setti", "(+ settings"]],
};

test.for(Object.entries(CASES))("Tab completes in %s", async ([lang, [[setUp], ...cases]]) => {
  const shell = await startShell(lang, { home, env, columns: 200 });
  await shell.enter(setUp);
  for (const [typed, completed] of cases) {
    shell.type(typed + KEYS.tab);
    await shell.shows(`${completed}‸`);
    await shell.press(KEYS.ctrlC);
  }
});

test("several candidates are listed, and a completed name reaches the program as it is", async () => {
  const shell = await startShell("delish", { home });
  shell.type(`run cat notes/${KEYS.tab}`);
  await shell.shows("a\\ \\$b\\;\\ c.txt  zebra\n~> run cat notes/‸");
  expect(await shell.enter(`a${KEYS.tab}`)).toBe("inside\n");
});
