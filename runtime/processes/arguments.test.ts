// Arguments arrive exactly, and no shell has a say.

import { expect } from "vitest";
import { bothWays, oneWay, printed } from "../../testing/trial.ts";

const WORDS = ["", " ", "a b", `'"`, "a\nb\n", "*", "~", "$HOME", "$(touch x)", "`touch x`", "; touch x", "\\", "é😀"];
const SHOWN = WORDS.map((word) => `[${word}]`).join("");

bothWays("arguments pass from the command line to a child in every use", async (trial) => {
  const script = `
    run printf '[%s]' $@
    run true | printf '[%s]' $@ | cat
    out.write (timeout 60 run printf '[%s]' $@)
    for $word in $@ { run WORD=$word sh -c 'printf "[%s]" "$WORD"' }
    async run printf '[%s]' $@`;
  expect(await trial.run([...(await trial.command(script)), ...WORDS])).toEqual(printed(SHOWN.repeat(5)));
  expect(trial.exists("x")).toBe(false);
});

oneWay("the names of programs and files are not syntax either", async (trial) => {
  trial.write("a b;$c", "#!/bin/sh\necho ran\n");
  const script = "$program = './a b;$c'; $file = '> $x *'; run $program > $file";
  expect(await trial.script(script)).toEqual(printed(""));
  expect(trial.read("> $x *")).toBe("ran\n");
});

oneWay("what no program can be given is an error", async (trial) => {
  const script = `
    try { run echo "a\\u{0}b" } catch $e { out $e }
    try { run true (("x").repeat 3000000) } catch $e { out $e.exit }`;
  expect(await trial.script(script)).toEqual(printed("an argument cannot hold a NUL character\n126\n"));
  expect((await trial.script('run true (("x").repeat 3000000)')).stderr).toContain("hint: the system limits arguments");
});

bothWays("a descriptor that the script's caller names reaches the programs that are told of it", async (trial) => {
  trial.write("file", "text\n");
  expect(await trial.shell('"$@" /dev/fd/7 7< file', "run cat $@")).toEqual(printed("text\n"));
  expect((await trial.shell('"$@" /dev/fd/7 7< file', "run sh -c 'cat <&7'")).status).not.toBe(0);
});

bothWays("the variables of zx and bash change nothing, and reach the child", async (trial) => {
  trial.write("startup", "echo sourced\n");
  const env = {
    BASH_ENV: trial.path("startup"),
    ENV: trial.path("startup"),
    ZX_SHELL: "/bin/false",
    ZX_PREFIX: "echo prefix;",
    ZX_VERBOSE: "true",
    ZX_TIMEOUT: "1ms",
    ZX_CWD: "/missing",
    ZX_DETACHED: "true",
  };
  expect(await trial.script("run sleep 0.05; run printenv ZX_TIMEOUT | cat", { env })).toEqual(printed("1ms\n"));
});

oneWay("a child's environment is the script's and nothing more", async (trial) => {
  const { stdout } = await trial.script("run env");
  const names = stdout.match(/^\w+/gm)!.filter((name) => !name.startsWith("__CF"));
  expect(names.sort()).toEqual(Object.keys(trial.env).sort());
});
