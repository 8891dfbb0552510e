import { expect, test } from "vitest";
import { pasted, startShell } from "../../../testing/shell.ts";
import { KEYS } from "../../../testing/terminal.ts";

const { left, right, up, down, backspace, tab, enter } = KEYS;
const control = (letter) => String.fromCharCode(letter.charCodeAt(0) - 96);

test("keys move and cut by characters, words and lines", async () => {
  const shell = await startShell("delish");
  const steps = [
    ["one two three", "one two three‸"],
    [`\x1bb${left}${backspace}`, "one tw‸ three"],
    [control("w"), "one ‸ three"],
    [`${control("e")}${control("y")}`, "one  threetw‸"],
    [`${control("a")}\x1b[3~${right}${control("k")}`, "n‸"],
    [`${control("u")}e\u0301日本😀${left}${left}${backspace}`, "e\u0301‸本😀"],
  ];
  for (const [keys, shown] of steps) {
    shell.type(keys);
    await shell.shows(`~> ${shown}`);
  }
});

test("a long line wraps, shrinks again, and follows the window's width", async () => {
  const shell = await startShell("delish", { columns: 20 });
  shell.type("abcdefghijklmnopq");
  await shell.shows("~> abcdefghijklmnopq\n‸");
  shell.type(`rs${control("a")}X`);
  await shell.shows("~> X‸abcdefghijklmnop\nqrs");
  shell.type(control("e") + backspace.repeat(4));
  await shell.shows("~> Xabcdefghijklmno‸");
  shell.resize(10, 24);
  shell.type("!");
  await shell.shows("~> Xabcdef\nghijklmno!\n‸");
});

test("an unfinished input goes on, its earlier lines can be changed, and it comes back whole", async () => {
  const shell = await startShell("delish");
  shell.type(`if true {${enter}${tab}out 1${enter}}`);
  await shell.shows("~> if true {\n …   out 1\n … }‸");
  expect(await shell.enter(`${up}${control("e")}2${down}`)).toBe("12\n");
  shell.type(up);
  await shell.shows("12\n~> if true {\n …   out 12\n … }‸");
});

test("a paste higher than the window waits for Enter, and is shown once", async () => {
  const shell = await startShell("delish", { rows: 6 });
  const lines = Array.from({ length: 30 }, (_, index) => `$n += ${index}`);
  shell.type(pasted(["$n = 0", ...lines, "$n"].join("\n")));
  await shell.shows("$n += 29\n … $n‸");
  expect(await shell.press(enter)).toBe("Integer:435\n");
  expect((await shell.screen()).match(/\$n \+= \d+/g)).toEqual(lines);
});

test("lines that are pasted without brackets run one after another", async () => {
  const shell = await startShell("delish");
  shell.type("$a = 1\rif $a == 1 {\r\tout 2\r}\rout 3\r");
  await shell.shows("2\n~> out 3\n3\n~> ‸");
});

test("Up finds the entries that start with what was typed, and Ctrl-R those that hold it", async () => {
  const shell = await startShell("delish");
  for (const line of ['out "apple"', "$x = 1", 'out "apricot"', "$y = 2"]) await shell.enter(line);
  const steps = [
    [`out${up}${up}`, '~> out "apple"‸'],
    [down + down, "~> out‸"],
    [`${control("r")}ap`, `(reverse search) 'ap': out "‸apricot"`],
    [control("r"), `(reverse search) 'ap': out "‸apple"`],
    ["z", `(failed reverse search) 'apz': out "‸apple"`],
    [control("g"), "~> out‸"],
  ];
  for (const [keys, shown] of steps) {
    shell.type(keys);
    await shell.shows(shown);
  }
  expect(await shell.enter(`${control("r")}pric`)).toBe("apricot\n");
});

test("a prompt starts on a line of its own", async () => {
  const shell = await startShell("delish");
  await shell.enter("run printf half");
  await shell.shows("half\n~> ‸");
});

test("the input is coloured, except with NO_COLOR", async () => {
  for (const env of [{}, { NO_COLOR: "1" }]) {
    const shell = await startShell("delish", { env });
    shell.type('out "hi"');
    await shell.shows('out "hi"‸');
    expect(shell.raw.includes('\x1b[35mout\x1b[0m \x1b[32m"hi"')).toBe(!env.NO_COLOR);
  }
});
