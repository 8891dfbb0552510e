// Writing, copying and moving never leave a damaged target.

import * as fs from "node:fs";
import { createServer } from "node:net";
import { expect } from "vitest";
import { FULL_ONLY, someOf } from "../../../testing/extent.ts";
import { isStopped } from "../../../testing/running.ts";
import { until } from "../../../testing/transcript.ts";
import { bothWays, ON_LINUX, oneWay, printed, withFarFolder, type Trial } from "../../../testing/trial.ts";

const SIZE = 1_000_000;
const drafts = (folder: string) => fs.readdirSync(folder).filter((name) => name.startsWith(".deli-"));

bothWays(
  "running out of room keeps the target and the source",
  withFarFolder(async (trial) => {
    for (const name of ["big", "tree/big"]) trial.write(name, "x".repeat(SIZE));
    for (const name of ["target", "far/target", "tree/a"]) trial.write(name, "old");
    const attempts = [
      "Path.write ./target (Path.read ./big)",
      "Path.write ./new (Path.read ./big)",
      "Path.copy ./big ./target",
      "Path.copy ./big ./far/target",
      "Path.copy ./tree ./new",
      "Path.move ./big ./far/target",
      "Path.move ./tree ./far",
    ];
    const script = attempts.map((code) => `try { ${code} } catch $e { out $e.error }`).join("\n");
    expect(await trial.shell('ulimit -f 200; exec "$@"', script)).toEqual(printed("EFBIG\n".repeat(attempts.length)));
    expect(["target", "far/target", "tree/a"].map((name) => trial.read(name))).toEqual(["old", "old", "old"]);
    expect([trial.read("big").length, trial.read("tree/big").length]).toEqual([SIZE, SIZE]);
    expect(fs.readdirSync(trial.work).sort()).toEqual(["big", "far", "target", "tree"]);
    expect(fs.readdirSync(trial.path("far"))).toEqual(["target"]);
  }),
  ON_LINUX,
);

oneWay(
  "a full device is reported, and is written to rather than replaced",
  async (trial) => {
    trial.write("file", "text");
    const script = `
    try { Path.write /dev/full "x" } catch $e { out $e }
    try { Path.copy ./file /dev/full } catch $e { out $e }`;
    expect(await trial.script(script)).toEqual(
      printed(
        "cannot write /dev/full: no space left on device\ncannot copy ./file to /dev/full: no space left on device\n",
      ),
    );
  },
  ON_LINUX,
);

for (const signal of ["SIGTERM", "SIGKILL"] as const) {
  for (const code of ["Path.copy ./huge ./target", "Path.move ./huge ./far/target"]) {
    oneWay(
      `${signal} during \`${code}\` keeps the target and the source`,
      withFarFolder(async (trial) => {
        const folder = code.includes("far") ? "far" : ".";
        const size = 4 * 2 ** 30;
        trial.write(`${folder}/target`, "old");
        trial.write("huge", "");
        fs.truncateSync(trial.path("huge"), size);
        const running = await trial.start(code);
        await until(() => drafts(trial.path(folder)).length > 0);
        running.kill(signal);
        expect(await running.ended()).toMatchObject({ signal, stderr: "" });
        expect([trial.read(`${folder}/target`), fs.statSync(trial.path("huge")).size]).toEqual(["old", size]);
        if (signal === "SIGTERM") expect(drafts(trial.path(folder))).toEqual([]);
      }),
      ON_LINUX,
    );
  }
}

const WRITING_LOOPS = {
  deli: `while true { for $c in ["a", "b"] { Path.write ./target ($c.repeat ${8 * SIZE}) } }`,
  atom: `text := "a" * ${8 * SIZE}; fn again() { while true { file@write("target", text) } }; again()`,
  f: `(def text "" (read-to-string "text")) (def again "" () (write-to-file "target" text) (again)) (again)`,
};

async function killWhileWriting(trial: Trial, script: string, signal: NodeJS.Signals): Promise<void> {
  trial.write("text", "a".repeat(8 * SIZE));
  const running = await trial.start(script);
  await until(() => trial.exists("target"));
  // Stopping it first makes sure that the signal finds a draft.
  await until(() => {
    running.kill("SIGSTOP");
    return (isStopped(running.child.pid!) && drafts(trial.work).length > 0) || void running.kill("SIGCONT");
  });
  running.kill(signal);
  running.kill("SIGCONT");
  expect(await running.ended()).toMatchObject({ signal, stderr: "" });
  const text = trial.read("target");
  expect(text === text[0].repeat(8 * SIZE)).toBe(true);
}

for (const signal of someOf(["SIGINT", "SIGTERM", "SIGHUP", "SIGUSR2", "SIGALRM"] as const)) {
  oneWay(`${signal} during a write leaves one whole version, and no draft`, async (trial) => {
    await killWhileWriting(trial, WRITING_LOOPS.deli, signal);
    expect(drafts(trial.work)).toEqual([]);
  });
}

for (const [what, extension, script] of [
  ["Atom", "atom", WRITING_LOOPS.atom],
  ["Flesh", "f", WRITING_LOOPS.f],
  ["staged Flesh", "f", `(eval ()) ${WRITING_LOOPS.f}`],
  [
    "recursion",
    "deli",
    `$text = ("a").repeat ${8 * SIZE}; f = { arg $n; Path.write ./target $text; if $n > 0 { f ($n - 1); f ($n - 1) } }; f 40`,
  ],
]) {
  oneWay(
    `SIGTERM during a write in ${what} leaves no draft`,
    async (trial) => {
      await killWhileWriting(trial, script, "SIGTERM");
      expect(drafts(trial.work)).toEqual([]);
    },
    { extension },
  );
}

for (const next of ['Path.write ./target "new"', "Path.copy ./text ./target"]) {
  oneWay(`the draft that SIGKILL leaves is removed by \`${next}\``, async (trial) => {
    await killWhileWriting(trial, WRITING_LOOPS.deli, "SIGKILL");
    expect(drafts(trial.work)).toHaveLength(1);
    expect(await trial.script(next)).toEqual(printed(""));
    expect(drafts(trial.work)).toEqual([]);
  });
}

oneWay(
  "processes that write one file at once leave each other's drafts alone",
  async (trial) => {
    const script = "for $n in (Array.seq 200) { Path.write ./target ($@.0.repeat 50000) }";
    const line = 'for c in a b c d; do "$@" $c || echo failed & done; wait';
    expect(await trial.shell(line, script)).toEqual(printed(""));
    expect(trial.read("target")).toBe(trial.read("target")[0].repeat(50000));
    expect(drafts(trial.work)).toEqual([]);
  },
  FULL_ONLY,
);

oneWay(
  "a move across file systems keeps modes, times and links",
  withFarFolder(async (trial) => {
    trial.write("tree/inner/tool", "#!/bin/sh\n");
    fs.symlinkSync("inner/tool", trial.path("tree/link"));
    fs.utimesSync(trial.path("tree/inner/tool"), 1000, 2000);
    expect(await trial.script("Path.move ./tree ./far")).toEqual(printed(""));
    const { mode, mtimeMs } = fs.statSync(trial.path("far/tree/link"));
    expect([mode & 0o700, mtimeMs, trial.exists("tree")]).toEqual([0o700, 2_000_000, false]);
    expect(fs.readlinkSync(trial.path("far/tree/link"))).toBe("inner/tool");
  }),
  ON_LINUX,
);

oneWay(
  "a move across file systems keeps named pipes, sockets and hard links",
  withFarFolder(async (trial) => {
    trial.write("tree/one", "text");
    fs.linkSync(trial.path("tree/one"), trial.path("tree/two"));
    const server = createServer().listen(trial.path("socket"));
    fs.renameSync(trial.path("socket"), trial.path("tree/socket"));
    server.close();
    expect(await trial.script("run mkfifo -m 640 tree/fifo; Path.move ./tree ./far")).toEqual(printed(""));
    const [fifo, socket, one, two] = ["fifo", "socket", "one", "two"].map((name) =>
      fs.statSync(trial.path(`far/tree/${name}`)),
    );
    expect([fifo.isFIFO(), fifo.mode & 0o777, socket.isSocket(), one.ino]).toEqual([true, 0o640, true, two.ino]);
    expect(trial.exists("tree")).toBe(false);
  }),
  ON_LINUX,
);

for (const [what, code] of Object.entries({
  "a named pipe that nobody reads": 'Path.append ./fifo "x"',
  "a slow pattern": `out "${"a".repeat(60)}b" =~ r/^(a+)+$/`,
  JavaScript: "js '(() => { for (;;); })()'",
})) {
  oneWay(`after a write, a signal still ends a script that is stuck in ${what}`, async (trial) => {
    await trial.run(["mkfifo", "fifo"]);
    const running = await trial.start(`Path.write ./a "x"; out "ready"; ${code}`);
    await running.stdout.waitFor("ready\n");
    running.kill("SIGTERM");
    expect((await running.ended()).signal).toBe("SIGTERM");
  });
}

oneWay("a signal that skips clean-up still removes the draft of a copy", async (trial) => {
  trial.write("huge", "");
  fs.truncateSync(trial.path("huge"), 4 * 2 ** 30);
  const running = await trial.start("Path.copy ./huge ./target");
  await until(() => drafts(trial.work).length > 0);
  running.kill("SIGUSR2");
  expect([(await running.ended()).signal, fs.readdirSync(trial.work)]).toEqual(["SIGUSR2", ["huge"]]);
});
