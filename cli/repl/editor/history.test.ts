import { statSync } from "node:fs";
import { expect, test } from "vitest";
import { sandbox } from "../../../testing/sandbox.ts";
import { startShell } from "../../../testing/shell.ts";
import { KEYS } from "../../../testing/terminal.ts";
import { History } from "./history.ts";

const FILE = ".local/state/deli/delish-history";

function entriesOf(content) {
  return new History(sandbox({ history: content }).path("history")).entries;
}

test("version 1 of the format opens whole", () => {
  const file = 'out 1\n#deli-1 "if $a {\\n  out \\"\\\\n\\"\\n}"\n#deli-1 "# a comment"\nrun é\n';
  expect(entriesOf(file)).toEqual(["out 1", 'if $a {\n  out "\\n"\n}', "# a comment", "run é"]);
});

test("files of plain lines open, with a byte-order mark, CRLF, comments or `#V2` escapes", () => {
  expect(entriesOf('\ufeffls\r\n#note\r\n\r\n(prn "a\\n")')).toEqual(["ls", '(prn "a\\n")']);
  expect(entriesOf('#V2\nfn f() {\\n1 }\nprint("\\\\n")\n')).toEqual(["fn f() {\n1 }", 'print("\\n")']);
});

test("any entry comes back as it was, whatever the file held before, which stays", () => {
  const entries = ["a\\nb", "a\nb", "#deli-1 x", "\ufeffx", "tab\t\r", "\u2028" + "x", "plain"];
  for (const before of ["", "#V2\nold\n", "torn", '#deli-1 "to', "#deli-2 {}\n"]) {
    const box = sandbox({ history: before });
    const history = new History(box.path("history"));
    for (const entry of entries) history.add(entry, true);
    expect(new History(box.path("history")).entries.slice(-entries.length)).toEqual(entries);
    expect(box.read("history").startsWith(before)).toBe(true);
  }
});

test("two shells append at once, a kill loses nothing, and only the user can read the file", async () => {
  const box = sandbox();
  const shells = await Promise.all([startShell("delish", { box }), startShell("delish", { box })]);
  const typed = (index) => Array.from({ length: 8 }, (_, line) => `if true {\n$n = ${index}${line} }`);
  await Promise.all(
    shells.map(async (shell, index) => {
      for (const input of typed(index)) await shell.enter(input.replace("\n", KEYS.enter));
    }),
  );
  await shells[0].enter(" $secret = 1");
  shells[0].typeLine('out "la", "st"; sleep 100');
  await shells[0].waitFor("last\n");
  for (const shell of shells) shell.dispose();

  const { entries } = new History(box.path(FILE));
  expect(entries.toSorted()).toEqual([...typed(0), ...typed(1), 'out "la", "st"; sleep 100']);
  expect([FILE, ".local/state/deli"].map((name) => statSync(box.path(name)).mode & 0o777)).toEqual([0o600, 0o700]);
});

test("slosh and Atom keep theirs where the originals do, and Atom only what parses", async () => {
  const slosh = await startShell("slosh", { home: { ".local/share/slosh/history": "(+ 40 2)\n" } });
  expect(await slosh.enter(KEYS.up)).toBe("42\n");
  const atom = await startShell("atom", { home: { ".atom-history": "40 + 2\n" } });
  expect(await atom.enter(KEYS.up)).toBe(" => 42\n");
  for (const line of ["1 )", "1 + 1"]) await atom.enter(line);
  expect(atom.box.read(".atom-history")).toBe("40 + 2\n1 + 1\n");
});

test("a file that cannot be written is reported once", async () => {
  const shell = await startShell("delish", { home: { [`${FILE}/in-the-way`]: "" } });
  expect([await shell.enter("1"), await shell.enter("2")]).toEqual(["Integer:1\n", "Integer:2\n"]);
  expect(shell.text.match(/cannot .* the history/g)).toHaveLength(1);
});
