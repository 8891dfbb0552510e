import { expect, test } from "vitest";
import { isAlive } from "../../../testing/running.ts";
import { DELI } from "../../../testing/sandbox.ts";
import { startShell } from "../../../testing/shell.ts";
import { KEYS } from "../../../testing/terminal.ts";
import { until } from "../../../testing/transcript.ts";

const { ctrlC, ctrlD, ctrlZ } = KEYS;

const home = {
  // It says that it is running, and ends once there is a file of the name that it was given.
  await: '#!/bin/sh\necho "pid $$"\nwhile [ ! -e "$1" ]; do sleep 0.05; done\necho "saw $1"\n',
  stubborn: '#!/bin/sh\ntrap "echo caught" INT\necho listening\nuntil read line; do :; done\necho "read $line"\n',
  "full-screen":
    '#!/bin/sh\nstty raw -echo\necho "pid $$"\nkey=$(dd bs=1 count=1 2>/dev/null </dev/tty)\nkill -"$1" $$\nstty -a\nstty sane\n',
};

/** Under a parent with job control, as when a user starts it, the shell is not the leader of its session. */
const STARTS = {
  "as the terminal's own program": [process.execPath, DELI],
  "from another shell": ["/bin/sh", "-mc", '"$0" "$1"; exit', process.execPath, DELI],
};

test("Ctrl-C ends a command and the rest of its input, but not a background job", async () => {
  const shell = await startShell("delish", { home });
  expect(await shell.enter("async run ./await go")).toMatch(/\[1\] running \d+ async run/);
  const [, job] = await shell.waitFor(/pid (\d+)/);
  shell.typeLine('run ./await never; out "af", "ter"');
  const [, command] = await shell.waitFor(/pid (\d+)/);
  expect(await shell.press(ctrlC)).not.toMatch(/after|error/);
  expect([isAlive(job), isAlive(command)]).toEqual([true, false]);
  shell.box.write("go", "");
  expect(await shell.enter("wait")).toMatch(/\[1\] done/);
});

test("a program that takes Ctrl-C for itself goes on", async () => {
  const shell = await startShell("delish", { home });
  shell.typeLine("run ./stubborn");
  await shell.waitFor("listening");
  shell.type(ctrlC);
  await shell.waitFor("caught");
  expect(await shell.enter("more")).toContain("read more");
});

test.for(Object.entries(STARTS))("Ctrl-Z, `jobs`, `bg` and `fg` work when it is started %s", async ([, command]) => {
  const shell = await startShell("", { home, command });
  shell.typeLine('run ./await go; out "af", "ter"');
  await shell.waitFor("pid");
  expect(await shell.press(ctrlZ)).toContain("[1] stopped - run ./await go");
  shell.box.write("go", "");
  expect(await shell.enter("jobs")).toMatch(/^\[1\] stopped .*\n$/);
  expect(await shell.enter("fg")).toMatch(/^run .*\nsaw go\nafter\n$/);

  shell.typeLine("run ./await later");
  await shell.waitFor(/pid \d+/);
  await shell.press(ctrlZ);
  expect(await shell.enter("bg")).toContain("[1] running");
  shell.box.write("later", "");
  await shell.waitFor("saw later");
});

test.for([
  ["slosh", "./await go &", /^\[1\] running \d+ .\/await go/],
  ["flesh", "(bg ./await go)", /^\(\(1 ".\/await go"\)\)/],
  ["delish", "async { run ./await go }", /^\[1\] running - async/],
])("in %s, a background job can be brought forward, suspended and interrupted", async ([lang, line, listed]) => {
  const shell = await startShell(lang, { home });
  await shell.enter(line);
  const [, pid] = await shell.waitFor(/pid (\d+)/);
  expect(await shell.enter("jobs")).toMatch(listed);
  const bringForward = async () => {
    shell.typeLine("fg");
    await shell.shows(`fg\n${lang === "delish" ? line : "./await go"}\n‸`);
  };
  await bringForward();
  expect(await shell.press(ctrlZ)).toContain("[1] stopped");
  await bringForward();
  await shell.press(ctrlC);
  await until(() => !isAlive(pid));
});

test("an endless loop can be suspended, and computes in the background while the shell goes on", async () => {
  const shell = await startShell("delish");
  shell.typeLine('$n = 0; $going = true; out "sta", "rted"; while $going { $n += 1 }; out "en", "ded"');
  await shell.waitFor("started");
  await shell.press(ctrlZ);
  expect(await shell.enter("$n")).toBe(await shell.enter("$n"));
  await shell.enter("bg");
  await shell.enter("$going = false");
  await shell.waitFor("ended");
});

test("a full-screen program has the terminal, which is put right if it dies or is suspended", async () => {
  const shell = await startShell("", { home, command: STARTS["from another shell"] });
  const before = await shell.enter("run stty -g");
  shell.typeLine("run ./full-screen KILL");
  await shell.waitFor("pid");
  expect(await shell.press("q")).toContain("was ended by SIGKILL");
  expect(await shell.enter("run stty -g")).toBe(before);

  shell.box.write("full-screen", home["full-screen"].replace('"$1" $$', "TSTP 0"));
  shell.typeLine("run ./full-screen");
  await shell.waitFor("pid");
  expect(await shell.press("q")).toContain("[1] stopped");
  expect(await shell.enter("run stty -g")).toBe(before);
  expect(await shell.enter("fg")).toContain("-icanon");
});

test("leaving with a stopped job takes two tries, and ends the job", async () => {
  const shell = await startShell("delish", { home });
  shell.typeLine("run ./await never");
  const [, pid] = await shell.waitFor(/pid (\d+)/);
  await shell.press(ctrlZ);
  expect(await shell.press(ctrlD)).toContain("There are stopped jobs");
  shell.type(ctrlD);
  await shell.ended();
  await until(() => !isAlive(pid));
});
