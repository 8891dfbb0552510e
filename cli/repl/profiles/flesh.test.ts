// The settings of Flesh's shell for completion, history and search.

import { describe, expect, test } from "vitest";
import { someOf } from "../../../testing/extent.ts";
import { startShell, type Shell } from "../../../testing/shell.ts";
import { KEYS } from "../../../testing/terminal.ts";

const HISTORY = ".local/state/deli/flesh-history";
const CTRL_R = "\x12";

/** Types keys, waits for the screen to end with a text, and discards the input. */
async function expectAfter(shell: Shell, keys: string, ending: string): Promise<void> {
  shell.type(keys);
  await shell.shows(ending);
  await shell.press(KEYS.ctrlC);
}

describe("the completion function", () => {
  test("offers its words that fit, paths, or else the built-in completion", async () => {
    const rc = `(def CFG_RELISH_COMPLETION '' (words)
      (if (eq? (car words) "git") ("checkout" "clone" "push" "--color=")
        (if (eq? (car words) "cat") "path" ())))`;
    const shell = await startShell("flesh", { home: { ".fleshrc": rc, "load-me.txt": "" } });
    await expectAfter(shell, `git c${KEYS.tab}`, "checkout  clone\nλ>git c‸");
    await expectAfter(shell, `(if true (git p${KEYS.tab}`, "λ>(if true (git push ‸");
    await expectAfter(shell, `git --${KEYS.tab}`, "λ>git --color=‸");
    await expectAfter(shell, `git load-m${KEYS.tab}`, "λ>git load-me.txt ‸");
    await expectAfter(shell, `cat load-${KEYS.tab}`, "λ>cat load-me.txt ‸");
    await expectAfter(shell, `(load-to-s${KEYS.tab}`, "λ>(load-to-string ‸");
  });

  test("gets the words of the innermost open list, can run a program, and can be set at the prompt", async () => {
    const shell = await startShell("flesh");
    await shell.enter("(def seen '' ())");
    await shell.enter(`(def CFG_FLESH_COMPLETION '' (words) (set seen words) ((load-to-string printf made)))`);
    await expectAfter(shell, `(echo (tool "a (b" (add 1 2) ${KEYS.tab}`, "(add 1 2) made ‸");
    expect(await shell.enter("seen")).toBe(`${String.raw`("tool" "\"a (b\"" "(add 1 2)" "")`}\n`);
  });

  test.for(
    someOf([
      ["5", "CFG_FLESH_COMPLETION: expected a function, got 5"],
      ["(words) 5", 'CFG_FLESH_COMPLETION: expected a list of words or "path" as its result, got 5'],
      ['(words) (("a"))', "expected a list of words"],
      ["() ()", "expected 0 arguments, got 1"],
      ['(words) (error "out of ideas")', "out of ideas"],
      ["(words) (while true ())", "the completion function took more than 3 seconds"],
      ["(words) (exit 3)", "the completion function was ended early"],
    ]),
  )("%s is reported, and the built-in completion takes over", async ([definition, message]) => {
    const shell = await startShell("flesh", { home: { ".fleshrc": `(def CFG_FLESH_COMPLETION '' ${definition})` } });
    await expectAfter(shell, `(load-to-s${KEYS.tab}`, "\nλ>(load-to-string ‸");
    expect(shell.text).toContain(message);
    expect(await shell.enter("add 1 2")).toBe("3\n");
  });
});

describe("the history length", () => {
  const STORED = "echo 'one'\necho 'two'\necho 'three'\n";

  test("limits what is offered, at once, and takes nothing from the file", async () => {
    const home = { [HISTORY]: STORED, ".fleshrc": "(def CFG_RELISH_HISTORY_LENGTH '' 2)" };
    const shell = await startShell("flesh", { home });
    await expectAfter(shell, `${CTRL_R}one`, "(failed reverse search) 'one': ‸");
    expect(await shell.enter(KEYS.up.repeat(5))).toBe("two\n");
    expect(await shell.enter(KEYS.up.repeat(5))).toBe("three\n");
    await shell.enter("(set CFG_FLESH_HISTORY_LENGTH 100)");
    expect(await shell.enter(KEYS.up.repeat(9))).toBe("one\n");
    expect(shell.box.read(HISTORY)).toBe(
      `${STORED}echo 'two'\necho 'three'\n(set CFG_FLESH_HISTORY_LENGTH 100)\necho 'one'\n`,
    );
  });

  test("of 0, here from the environment, offers and stores nothing", async () => {
    const shell = await startShell("flesh", { home: { [HISTORY]: STORED }, env: { CFG_FLESH_HISTORY_LENGTH: "0" } });
    await shell.enter("echo 'secret'");
    expect(await shell.enter(KEYS.up)).toBe("");
    await shell.enter("(set CFG_FLESH_HISTORY_LENGTH 5)");
    expect(await shell.enter(KEYS.up)).toBe("three\n");
    expect(shell.box.read(HISTORY)).toBe(STORED);
  });

  test("that is bad is reported once, and sets no limit", async () => {
    const shell = await startShell("flesh", { home: { [HISTORY]: STORED } });
    for (const value of ["-1", "2.5", "2.0", '"many"', "()"]) {
      expect(await shell.enter(` (def CFG_FLESH_HISTORY_LENGTH '' ${value})`)).toContain(
        `CFG_FLESH_HISTORY_LENGTH: expected an integer, 0 or more, got ${value}`,
      );
    }
    expect(await shell.enter(KEYS.up.repeat(5))).toBe("one\n");
  });
});

describe("the search delimiter", () => {
  test("follows the left prompt, as text or as a function", async () => {
    const home = { [HISTORY]: "echo 'one'\n", ".fleshrc": `(def CFG_RELISH_SEARCH_DELIMITER '' "? ")` };
    const shell = await startShell("flesh", { home });
    await expectAfter(shell, `${CTRL_R}on`, "λ? 'on': echo '‸one'");
    await expectAfter(shell, `${CTRL_R}z`, "λ? (failed) 'z': ‸");
    await shell.enter(` (def CFG_FLESH_L_PROMPT '' "here") (def CFG_FLESH_SEARCH_DELIMITER '' () (echo " find") " ")`);
    shell.type(`${CTRL_R}on`);
    await shell.shows("here find 'on': echo '‸one'");
    expect(await shell.press(KEYS.enter)).toBe("one\n");
  });

  test("that fails is reported, and the search goes on", async () => {
    const home = { [HISTORY]: "echo 'one'\n", ".fleshrc": `(def CFG_FLESH_SEARCH_DELIMITER '' () (error "no text"))` };
    const shell = await startShell("flesh", { home });
    shell.type(`${CTRL_R}on`);
    await shell.shows("\n(reverse search) 'on': echo '‸one'");
    expect(shell.text).toMatch(/the search delimiter failed\n.*no text/);
    expect(await shell.press(KEYS.enter)).toBe("one\n");
  });
});
