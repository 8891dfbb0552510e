// What copying, moving, removing and writing refuse, and how they get round what cannot be replaced.

import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { expect } from "vitest";
import { describeTree } from "../../testing/trees.ts";
import { bothWays, oneWay, printed, type Trial } from "../../testing/trial.ts";

const CAN_MOUNT = { skip: spawnSync("unshare", ["-rm", "true"]).status !== 0 };

const reporting = (attempts: string[]) => attempts.map((code) => `try { ${code} } catch $e { out $e }`).join("\n");

/** Root may do anything, so it becomes the user nobody; only once Node has started, which nobody may be unable to run. */
async function asOrdinaryUser(trial: Trial, setUp: string, script: string): Promise<string> {
  const asRoot = process.getuid!() === 0;
  fs.chmodSync(trial.root, 0o755);
  fs.chmodSync(trial.work, 0o777);
  spawnSync("sh", ["-c", setUp], { cwd: trial.work, ...(asRoot && { uid: 65534, gid: 65534 }) });
  trial.write("../become.cjs", asRoot ? "process.setgid(65534); process.setuid(65534);" : "");
  const env = { NODE_OPTIONS: `--require=${trial.root}/become.cjs` };
  const { stdout, stderr } = await trial.shell('umask 177; "$@"; chmod -R u+rwX *', script, { env });
  return stdout + stderr;
}

bothWays("what would lose a file is refused, and changes nothing", async (trial) => {
  await trial.run(["sh", "-c", "echo x > a; ln -s a b; ln a hard; mkdir d; echo y > d/f; ln -s d link; ln -s no gone"]);
  const before = describeTree({ work: trial.work });
  const refusals = {
    "Path.move ./b ./a": "cannot move ./b to ./a: they are the same file",
    "Path.move ./a ./hard": "cannot move ./a to ./hard: they are the same file",
    "Path.move ./d/f ./link": "cannot move ./d/f to ./link: they are the same file",
    "Path.move ./link/ ./new": "cannot move ./link/ to ./new: it is a link, not a folder",
    "Path.move ./d ./link/e": "cannot move ./d to ./link/e: the target is inside the folder",
    "Path.move ./d/. ./new": "cannot move ./d/. to ./new: `.`, `..` and `/` are never moved",
    "Path.copy ./a ./b": "cannot copy ./a to ./b: they are the same file",
    "Path.copy ./a ./gone": "cannot copy ./a to ./gone: ./gone is a link to nothing",
    "Path.copy ./gone ./a": "cannot copy ./gone to ./a: ./gone is a link to no file",
    "Path.remove ./d": "cannot remove ./d: it is a folder, which needs -r",
    "Path.copy ./a ./new/": "cannot copy ./a to ./new/: not a directory",
    "Path.copy /dev/null ./a": "cannot copy /dev/null to ./a: /dev/null is a device",
    "Path.remove ./a/": "cannot remove ./a/: it is not a folder",
    "Path.remove -r ./link/": "cannot remove ./link/: it is a link, not a folder",
    'Path.write ./a/ ""': "cannot write ./a/: not a directory",
    'Path.write ./new/ ""': "cannot write ./new/: not a directory",
  };
  expect(await trial.script(reporting(Object.keys(refusals)))).toEqual(
    printed(`${Object.values(refusals).join("\n")}\n`),
  );
  expect(describeTree({ work: trial.work })).toEqual(before);
});

for (const [extension, script] of Object.entries({ slosh: '(fs-rm "link/")', f: '(delete-file "f/")' })) {
  oneWay(
    `${script} demands a folder too`,
    async (trial) => {
      await trial.run(["sh", "-c", "echo x > f; mkdir d; echo y > d/f; ln -s d link"]);
      expect((await trial.script(script)).status).toBe(1);
      expect([trial.read("f"), trial.read("link/f")]).toEqual(["x\n", "y\n"]);
    },
    { extension },
  );
}

oneWay("permissions count as they do for cp and rm, and an error names the entry", async (trial) => {
  const setUp = `
    mkdir closed tree tree/locked readonly; echo old > closed/f; echo new > new; echo old > protected; echo x > readonly/f
    echo x > tree/locked/f; echo x > tree/secret; chmod 0 tree/secret; chmod 444 protected
    chmod 555 closed tree/locked readonly`;
  const script = reporting([
    'Path.write ./closed/f "written"; out Path.read ./closed/f',
    "Path.copy ./new ./closed/f; out.write Path.read ./closed/f",
    "Path.copy ./readonly ./copy; run chmod 700 copy; out.write Path.read ./copy/f",
    "Path.copy ./new ./protected",
    "Path.copy ./tree ./other",
    "Path.remove -r ./tree",
    'out Path.glob . "tree/**/*", Path.glob . ".deli*"',
  ]);
  expect((await asOrdinaryUser(trial, setUp, script)).split("\n")).toEqual([
    "written",
    "new",
    "x",
    "cannot copy ./new to ./protected: permission denied",
    "cannot copy ./tree to ./other: ./tree/secret: permission denied",
    "cannot remove ./tree: ./tree/locked/f: permission denied",
    "[ ./tree/locked, ./tree/locked/f ][]",
    "",
  ]);
});

for (const [where, mount] of Object.entries({
  "a writable folder": "true",
  "a read-only folder": "mount --bind etc etc && mount -o remount,bind,ro etc",
})) {
  oneWay(
    `a file that is mounted in ${where} is written in place`,
    async (trial) => {
      for (const name of ["etc/hosts", "real"]) trial.write(name, "the old text");
      trial.write("long", "y".repeat(3_000_000));
      const script = `
        Path.write ./etc/hosts "new"; out Path.read ./real
        Path.copy ./long ./etc/hosts; out (Path.read ./real) == (Path.read ./long)
        Path.copy /dev/stdin ./etc/hosts; out Path.read ./real, Path.list ./etc`;
      const line = `${mount} && mount --bind real etc/hosts && exec "$@"`;
      const ended = await trial.run(["unshare", "-rm", ...(await trial.inShell(line, script))], { input: "fed" });
      expect(ended).toEqual(printed("new\ntrue\nfed[ hosts ]\n"));
    },
    CAN_MOUNT,
  );
}

oneWay(
  "a full disk leaves the old text of a file that is written in place",
  async (trial) => {
    const line = `mkdir small && mount -t tmpfs -o size=16k none small && echo old > small/f && touch f &&
      mount --bind small/f f && exec "$@"`;
    const script = 'try { Path.write ./f (("x").repeat 100000) } catch $e { out $e.error }; out.write Path.read ./f';
    expect(await trial.run(["unshare", "-rm", ...(await trial.inShell(line, script))])).toEqual(
      printed("ENOSPC\nold\n"),
    );
  },
  CAN_MOUNT,
);

oneWay(
  "a folder is not moved into itself through a mount",
  async (trial) => {
    trial.write("d/inner/f", "kept");
    const line = 'mkdir other && mount --bind d/inner other && exec "$@"';
    const ended = await trial.run([
      "unshare",
      "-rm",
      ...(await trial.inShell(line, reporting(["Path.move ./d ./other"]))),
    ]);
    expect(ended.stdout).toContain("the target is inside the folder");
    expect([trial.read("d/inner/f"), fs.readdirSync(trial.path("d/inner"))]).toEqual(["kept", ["f"]]);
  },
  CAN_MOUNT,
);

oneWay("a folder is removed whole by a path that goes through itself", async (trial) => {
  for (const name of ["d/a/f", "d/e/f", "d/x", "d/z/g"]) trial.write(name, "");
  expect(await trial.script("Path.remove -r ./d/e/../../d")).toEqual(printed(""));
  expect(trial.exists("d")).toBe(false);
});

oneWay(
  "a file that is written in place can be copied from itself",
  async (trial) => {
    for (const name of ["etc/hosts", "real"]) trial.write(name, "kept");
    const line = 'mount --bind etc etc && mount -o remount,bind,ro etc && mount --bind real etc/hosts && "$@" < real';
    const words = await trial.inShell(line, "Path.copy /dev/stdin ./etc/hosts");
    expect([await trial.run(["unshare", "-rm", ...words]), trial.read("real")]).toEqual([printed(""), "kept"]);
  },
  CAN_MOUNT,
);

oneWay("making a folder where a ring of links is says that the name is taken", async (trial) => {
  fs.symlinkSync("ring", trial.path("ring"));
  expect(await trial.script("try { Path.mkdir -p ./ring } catch $e { out $e.error }")).toEqual(printed("EEXIST\n"));
});
