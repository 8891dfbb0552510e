// A script runs from wherever it is put.

import * as fs from "node:fs";
import { dirname } from "node:path";
import { expect } from "vitest";
import { DELI } from "../../testing/sandbox.ts";
import { bothWays, ON_LINUX, oneWay, printed } from "../../testing/trial.ts";

const SCRIPT = '#!/usr/bin/env deli\nout Path.script.basename, " ", (run /bin/echo $@ | /bin/cat)\n';

bothWays("without an extension, through a link, in a read-only folder, with only Node on PATH", async (trial) => {
  const file = (await trial.command(SCRIPT)).at(-1)!;
  trial.write("locked/tool", fs.readFileSync(file, "utf8"));
  fs.mkdirSync(trial.path("path"));
  const links = { "path/node": process.execPath, "path/deli": DELI, "path/link": "../locked/tool" };
  for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, trial.path(name));

  const locked = dirname(trial.path("locked/tool"));
  fs.chmodSync(locked, 0o555);
  // Root can write anywhere, but not into a file: that stands for a home and a temporary folder that are read-only.
  const env = {
    PATH: trial.path("path"),
    HOME: `${locked}/tool`,
    ...(process.platform === "linux" && { TMPDIR: `${locked}/tool` }),
  };
  const ended = await trial.run(["link", "a", "b"], { env, cwd: locked });
  fs.chmodSync(locked, 0o755);
  expect(ended).toEqual(printed("tool a b\n"));
  expect(fs.readdirSync(locked)).toEqual(["tool"]);
});

bothWays("in a working folder that has been removed", async (trial) => {
  const ended = await trial.shell('mkdir gone; cd gone; rmdir ../gone; exec "$@"', "out (run echo a | cat)");
  expect(ended).toEqual(printed("a\n"));
});

oneWay(
  "in a working folder whose name is not UTF-8",
  async (trial) => {
    const line = `name=$(printf 'caf\\351'); mkdir "$name"; cd "$name"; "$@"; touch "$name"; "$@"; cd ..; rm -r "$name"`;
    const script = 'Path.write ./a "x"; run cat a; for $file in (./).glob "caf*" { out $file.size }';
    expect(await trial.shell(line, script)).toEqual(printed("xx0\n"));
  },
  ON_LINUX,
);
