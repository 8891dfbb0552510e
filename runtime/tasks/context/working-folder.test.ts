// A script stays in its working folder when that is renamed, and never lands in another that takes the name.

import * as fs from "node:fs";
import { expect } from "vitest";
import { ROOT } from "../../../testing/sandbox.ts";
import { bothWays, ON_LINUX, oneWay, printed } from "../../../testing/trial.ts";

const SWAP = "mv ../w ../w2; mkdir ../w";
const STEPS = `run sh -c "${SWAP}"; Path.write ./new "x"; run touch other; out Path.pwd.basename, Path.glob . "*"`;
const WITHOUT_PROC = { env: { NODE_OPTIONS: `--import=${ROOT}/testing/without-proc.js` } };

for (const [where, line, script] of [
  ["it started in", "cd w", STEPS],
  ["it started in, after JavaScript has left it", "cd w", `js 'process.chdir("/")'; ${STEPS}`],
  ["it has entered", "true", `Path.chdir ./w; ${STEPS}`],
  ["a job has inherited", "true", `Path.chdir ./w; async { sleep 0.01; ${STEPS} }; Path.chdir ..`],
  [
    "a `sub` comes back to",
    "true",
    `Path.chdir ./w; ${STEPS.replace(/run sh -c ".*?"/, 'sub { Path.chdir ../w/..; run sh -c "mv w w2; mkdir w" }')}`,
  ],
]) {
  bothWays(
    `follows the folder that ${where}`,
    async (trial) => {
      expect(await trial.shell(`mkdir w; ${line}; "$@"`, script)).toEqual(printed("w2[ ./new, ./other ]\n"));
      expect(fs.readdirSync(trial.path("w"))).toEqual([]);
    },
    ON_LINUX,
  );
}

for (const [extension, enter, steps] of [
  ["atom", `cd("w");`, `"sh"' "-c" "${SWAP}"; file@write("new", "x")`],
  ["f", "(cd w)", `(load sh -c "${SWAP}") (write-to-file "new" "x")`],
  ["slosh", '(sh "cd w")', `(sh "sh -c '${SWAP}'") (fpr (fopen "new" :create) "x")`],
]) {
  for (const entered of [false, true]) {
    oneWay(
      `main.${extension} follows the folder that it ${entered ? "has entered" : "started in"}`,
      async (trial) => {
        const ended = await trial.shell(`mkdir w; ${entered ? "" : "cd w;"} "$@"`, `${entered ? enter : ""} ${steps}`);
        expect([ended, trial.read("w2/new"), trial.exists("w/new")]).toEqual([printed(""), "x", false]);
      },
      { ...ON_LINUX, extension },
    );
  }
}

oneWay("a folder that is removed and made again is another folder", async (trial) => {
  const script = `
    Path.chdir ./w; $name = Path.pwd; run sh -c "rmdir $name; mkdir $name"
    try { Path.write ./new "x" } catch $e { out $e.error, " ", Path.pwd == $name }
    Path.chdir $name; Path.write ./again "x"`;
  expect(await trial.shell('mkdir w; "$@"', script)).toEqual(printed("ENOENT true\n"));
  expect(fs.readdirSync(trial.path("w"))).toEqual(["again"]);
});

oneWay("without /proc, a folder that has been entered and then moved is an error", async (trial) => {
  const attempts = ['Path.write ./new "x"', "Path.exists ./new", 'Path.glob . "*"', "run touch new"];
  const script = `Path.chdir ./w; run sh -c "${SWAP}"\n${attempts.map((code) => `try { ${code} } catch $e { out $e }`).join("\n")}`;
  const { stdout } = await trial.shell('mkdir w; "$@"', script, WITHOUT_PROC);
  expect(stdout.match(/the working folder \S+\/w has been moved or removed\n/g)).toHaveLength(attempts.length);
  expect([fs.readdirSync(trial.path("w")), fs.readdirSync(trial.path("w2"))]).toEqual([[], []]);
});

oneWay(
  "a folder that has been left is no longer held open",
  async (trial) => {
    const visits = `
      async 4 for $n in (Array.seq 50) { Path.mkdir "left$n"; Path.chdir "left$n"; sub { Path.chdir .; run true } }
      Path.chdir ./left1; async run true; wait; Path.chdir ..
      run sh -c 'ls -l /proc/$PPID/fd'`;
    const { stdout, status } = await trial.script(visits);
    expect([status, stdout.includes("/work\n"), stdout.includes("/left")]).toEqual([0, true, false]);
  },
  ON_LINUX,
);

oneWay(
  "Atom's shell follows the folder that it started in",
  async (trial) => {
    fs.mkdirSync(trial.path("w"));
    const input = `"sh"' "-c" "${SWAP}"\nfile@write("new", "x")\n`;
    await trial.deli(["repl", "--lang", "atom"], { input, cwd: trial.path("w") });
    expect([trial.exists("w2/new"), trial.exists("w/new")]).toEqual([true, false]);
  },
  { ...ON_LINUX, way: "run" },
);
