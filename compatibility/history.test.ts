// The files in `record/history/` were written by the shell of release 0.1.0, from the inputs in `entries.json`. For
// `escaped` it appended to a file that already had a `#V2` line, two entries and a comment.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { sandbox } from "../testing/sandbox.ts";
import { startShell } from "../testing/shell.ts";
import { KEYS } from "../testing/terminal.ts";
import { RECORD } from "./support/record.ts";

const recorded = (name: string): string => readFileSync(join(RECORD, "history", name), "utf8");

const ENTRIES: Record<string, string[]> = JSON.parse(recorded("entries.json"));

const CURSOR = "‸";

test.each([
  { name: "delish", language: "delish", path: ".local/state/deli/delish-history" },
  { name: "delish", language: "delish", path: "state/deli/delish-history", stateHome: "state" },
  { name: "flesh", language: "flesh", path: ".local/state/deli/flesh-history" },
  { name: "risp", language: "risp", path: ".local/state/deli/risp-history" },
  { name: "slosh", language: "slosh", path: ".local/share/slosh/history" },
  { name: "atom", language: "atom", path: ".atom-history" },
  { name: "escaped", language: "atom", path: ".atom-history" },
])("the version 1 history $name opens whole from $path", async ({ name, language, path, stateHome }) => {
  const box = sandbox({ [path]: recorded(name) });
  const env = { XDG_STATE_HOME: stateHome && box.path(stateHome) };
  const shell = await startShell(language, { box, env, columns: 200 });
  // Once a key has been echoed, the whole prompt is on the screen.
  shell.type("x");
  await shell.shows(`x${CURSOR}`);
  const prompt = (await shell.screen()).replace(`x${CURSOR}`, "");
  shell.type(KEYS.backspace);
  const showsInput = async (input: string): Promise<void> => {
    // Each further line has a prompt of its own in front.
    const [first, ...others] = `${input}${CURSOR}`.split("\n");
    const pattern = escapeRegExp(prompt + first) + others.map((line) => `\n.*${escapeRegExp(line)}`).join("");
    await expect.poll(() => shell.screen(), { timeout: 30_000, interval: 5 }).toMatch(new RegExp(`^${pattern}$`));
  };

  const entries = ENTRIES[name];
  for (const entry of entries.toReversed()) {
    shell.type(KEYS.up);
    await showsInput(entry);
  }
  // There is nothing before the oldest. The `x` shows that the shell has dealt with the key.
  shell.type(`${KEYS.up}x`);
  await showsInput(`${entries[0]}x`);
  expect(box.read(path)).toBe(recorded(name));
});

function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}
