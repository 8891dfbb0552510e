// Writing, copying and moving never leave a damaged target.

import * as fs from "node:fs";
import { expect } from "vitest";
import { until } from "../../testing/transcript.ts";
import { bothWays, ON_LINUX, oneWay, printed, type Trial } from "../../testing/trial.ts";

const SIZE = 1_000_000;
const drafts = (folder: string) => fs.readdirSync(folder).filter((name) => name.startsWith(".deli-"));

/** Runs `body` with the link `far` leading to a folder on another file system. */
function withFarFolder(body: (trial: Trial) => Promise<void>) {
  return async (trial: Trial) => {
    const folder = fs.mkdtempSync("/dev/shm/deli-test-");
    try {
      fs.symlinkSync(folder, trial.path("far"));
      expect(fs.statSync(folder).dev).not.toBe(fs.statSync(trial.work).dev);
      await body(trial);
    } finally {
      fs.rmSync(folder, { recursive: true, force: true });
    }
  };
}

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

  oneWay(`${signal} during \`Path.write\` leaves one whole version`, async (trial) => {
    const script = `while true { for $c in ["a", "b"] { Path.write ./target ($c.repeat ${8 * SIZE}) } }`;
    const running = await trial.start(script);
    await until(() => trial.exists("target") && drafts(trial.work).length > 0);
    running.kill(signal);
    expect((await running.ended()).signal).toBe(signal);
    const text = trial.read("target");
    expect(text === text[0].repeat(8 * SIZE)).toBe(true);
  });
}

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
