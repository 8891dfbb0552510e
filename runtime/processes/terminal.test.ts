// Children get the real terminal.

import { expect } from "vitest";
import { KEYS } from "../../testing/terminal.ts";
import { bothWays, oneWay } from "../../testing/trial.ts";

bothWays("a child has the terminal on all three streams, with its size and colour", async (trial) => {
  const check = "test -t 0 && test -t 1 && test -t 2 && stty size";
  const terminal = await trial.onTerminal(`run sh -c '${check}'; timeout 60 run printf '\\033[31mred\\033[0m\\n'`);
  await terminal.waitFor("24 80\nred\n");
  expect(terminal.raw).toContain("\x1b[31mred");
  expect((await terminal.ended()).status).toBe(0);
});

bothWays("a captured child with a timeout asks for a password on /dev/tty", async (trial) => {
  const ask = 'exec < /dev/tty; stty -echo; printf "Password: " > /dev/tty; read -r p; stty echo; echo "$p"';
  const terminal = await trial.onTerminal(`$p = timeout 60 run true | sh -c '${ask}'; out "got ", $p.text.len`);
  await terminal.waitFor("Password: ");
  terminal.typeLine("secret");
  await terminal.waitFor("got 6\n");
  expect(terminal.text).not.toContain("secret");
});

oneWay("a full-screen child gets single keys, between the script's own prompts", async (trial) => {
  const editor = 'old=$(stty -g); stty raw -echo; printf editing; dd bs=1 count=2 of=keys 2> /dev/null; stty "$old"';
  const terminal = await trial.onTerminal(
    `$a = prompt "one? "; run sh -c '${editor}'; $b = prompt "two? "; out $a, $b`,
  );
  await terminal.waitFor("one? ");
  terminal.typeLine("A");
  await terminal.waitFor("editing");
  terminal.type(`q${KEYS.ctrlC}`);
  await terminal.waitFor("two? ");
  terminal.typeLine("B");
  await terminal.waitFor("AB\n");
  expect([trial.read("keys"), (await terminal.ended()).status]).toEqual(["q\x03", 0]);
});

oneWay("Ctrl-D ends one reader's input, not the terminal's", async (trial) => {
  const terminal = await trial.onTerminal(`out "1:", in.lines.len; run wc -l; out "3:", in.line`);
  terminal.type(`a\r${KEYS.ctrlD}`);
  await terminal.waitFor("1:1\n");
  terminal.type(`a\rb\r${KEYS.ctrlD}`);
  await terminal.waitFor("2\n");
  terminal.typeLine("c");
  await terminal.waitFor("3:c\n");
  expect((await terminal.ended()).status).toBe(0);
});

oneWay("the script reads /dev/tty while its input is a pipe", async (trial) => {
  const script = '$tty = open /dev/tty; out "sure?"; out $tty.line, in.line; close $tty';
  const terminal = await trial.onTerminal(await trial.inShell('echo piped | "$@"', script));
  await terminal.waitFor("sure?");
  terminal.typeLine("yes");
  await terminal.waitFor("yespiped\n");
  expect((await terminal.ended()).status).toBe(0);
});

oneWay("Ctrl-Z suspends the script with its child, and `fg` resumes both", async (trial) => {
  const script = `run sh -c 'echo asking; read -r l; echo "got $l"'; exit 5`;
  const terminal = await trial.onTerminal(await trial.inShell('set -m; "$@"; echo suspended; fg', script));
  await terminal.waitFor("asking\n");
  terminal.type(KEYS.ctrlZ);
  await terminal.waitFor("suspended\n");
  terminal.typeLine("it");
  await terminal.waitFor("got it\n");
  expect((await terminal.ended()).status).toBe(5);
});
