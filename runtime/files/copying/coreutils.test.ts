// Copying, moving and removing, compared with GNU `cp -R`, `mv` and `rm` on random trees. The differences that are
// allowed for here are those that `docs/files.md` lists.

import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { basename } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { quoteWord } from "../../../dist/runtime/index.js";
import { scaled } from "../../../testing/extent.ts";
import { sandbox } from "../../../testing/sandbox.ts";
import { describeTree, makeFifos, plant, type Entry, type Tree } from "../../../testing/trees.ts";

const SEED = Number(process.env.DELI_TEST_SEED ?? 20311);
const CASES = scaled(1500);
const HAS_GNU = /GNU coreutils/.test(spawnSync("cp", ["--version"], { encoding: "utf8" }).stdout ?? "");

// Few names, so that sources, targets and links often meet. `../far` is on another file system.
const name = fc.constantFrom("a", "b", "c");
const near = fc.array(name, { minLength: 1, maxLength: 2 }).map((names) => names.join("/"));
const place = fc.oneof({ weight: 3, arbitrary: near }, { weight: 1, arbitrary: near.map((path) => `../far/${path}`) });
const entry: fc.Arbitrary<Entry> = fc.oneof(
  { weight: 4, arbitrary: fc.record({ kind: fc.constant("file"), mode: fc.constantFrom(0o644, 0o600, 0o777) }) },
  { weight: 4, arbitrary: fc.record({ kind: fc.constant("folder"), mode: fc.constantFrom(0o755, 0o700, 0o777) }) },
  {
    weight: 3,
    arbitrary: fc.record({
      kind: fc.constant("link"),
      target: fc.oneof(near, fc.constantFrom(".", "../a/a", "../b/a")),
    }),
  },
  { weight: 2, arbitrary: fc.record({ kind: fc.constant("hard link"), to: place }) },
  { weight: 1, arbitrary: fc.record({ kind: fc.constant("fifo") }) },
);
const deepPlace = fc.oneof(
  place,
  fc.tuple(near, name).map((parts) => parts.join("/")),
);
const tree: fc.Arbitrary<Tree> = fc
  .array(fc.tuple(deepPlace, entry), { minLength: 8, maxLength: 30 })
  .map((entries) => entries.toSorted(([one], [other]) => one.length - other.length));
const spelling = (path: fc.Arbitrary<string>) =>
  fc
    .tuple(fc.constantFrom("", "", "./", "../work/"), path, fc.constantFrom("", "", "", "", "", "/", "/", "/."))
    .map((parts) => parts.join(""));
const operand = spelling(fc.oneof(name, name, place));
const target = fc.oneof(
  { weight: 5, arbitrary: operand },
  { weight: 2, arbitrary: fc.constantFrom(".", "../far", "new") },
);
const operation = fc.oneof(
  { weight: 3, arbitrary: fc.tuple(fc.constant("copy"), operand, target) },
  { weight: 3, arbitrary: fc.tuple(fc.constant("move"), operand, target) },
  { weight: 2, arbitrary: fc.tuple(fc.constant("copy"), fc.constantFrom("a/.", "b/.", "."), target) },
  { weight: 2, arbitrary: fc.tuple(fc.constantFrom("remove", "remove -r"), operand) },
);

const SCRIPT = `
  for $case in in.json {
    Path.chdir $case.0
    try {
      if $case.1 == "copy" { Path.copy $case.2 $case.3 } elif $case.1 == "move" { Path.move $case.2 $case.3 }
      if $case.1 == "remove" { Path.remove $case.2 } elif $case.1 == "remove -r" { Path.remove -r $case.2 }
      out "done"
    } catch $e { out "refused: $e" }
  }`;

function statOf(path: string, look = fs.statSync): fs.Stats | undefined {
  try {
    return look(path);
  } catch {
    return undefined;
  }
}

function replacesFileByLink(folder: string, [from, to]: string[]): boolean {
  const target = statOf(`${folder}/${to}`)?.isDirectory() ? `${to}/${basename(from)}` : to;
  const [link, file] = [from, target].map((path) => statOf(`${folder}/${path}`, fs.lstatSync));
  return link?.isSymbolicLink() === true && file?.isFile() === true;
}

function gnuCommand(folder: string, [verb, ...paths]: string[]): string {
  const operands = `-- ${paths.map(quoteWord).join(" ")}`;
  if (verb === "move") return `mv ${operands}`;
  const source = statOf(`${folder}/${paths[0]}`);
  // A source that is a link to a file or a folder is followed, and no other link takes the place of a file.
  if (verb === "copy" && (source?.isFile() || source?.isDirectory())) return `cp -RH ${operands}`;
  if (verb === "copy") return replacesFileByLink(folder, paths) ? "false" : `cp -R ${operands}`;
  // Nothing there is no error, as with -f. But -f also passes over `file/` in silence.
  const exists = statOf(`${folder}/${paths[0].replace(/\/$/, "")}`, fs.lstatSync);
  return `rm ${exists ? "" : "-f"} ${verb === "remove -r" ? "-r" : ""} ${operands}`;
}

/**
 * Whether a merge could go either way, by the order of a folder's entries: it has several, and one lands on a link, on
 * a file with other names, or inside the source.
 */
function dependsOnOrder(folder: string, [verb, from, to]: string[]): boolean {
  if (verb !== "copy" || !statOf(`${folder}/${from}`)?.isDirectory() || !statOf(`${folder}/${to}`)) return false;
  const [source, target] = [`${folder}/${from}/.`, `${folder}/${to}/${basename(from)}`];
  const entries = Object.keys(describeTree({ ".": fs.realpathSync.native(source) })).slice(1);
  const isShared = (rival?: fs.Stats) =>
    rival && (rival.isDirectory() ? rival.ino === fs.statSync(source).ino : rival.isSymbolicLink() || rival.nlink > 1);
  return entries.length > 1 && entries.some((entry) => isShared(statOf(`${target}/${entry}`, fs.lstatSync)));
}

test.skipIf(!HAS_GNU || process.platform !== "linux")("agrees with GNU's tools", async ({ onTestFinished }) => {
  const box = sandbox({ "main.deli": SCRIPT });
  const farRoot = fs.mkdtempSync("/dev/shm/deli-test-");
  const descriptors: number[] = [];
  onTestFinished(() => (descriptors.forEach((fd) => fs.closeSync(fd)), fs.rmSync(farRoot, { recursive: true })));

  const fifos: string[] = [];
  const planted = fc.sample(fc.record({ tree, operation }), { seed: SEED, numRuns: CASES }).map((each, index) => {
    const [ours, theirs] = ["ours", "theirs"].map((side) => {
      const folders = { work: box.path(`${side}-${index}/work`), far: `${farRoot}/${side}-${index}/far` };
      for (const folder of Object.values(folders)) fs.mkdirSync(folder, { recursive: true });
      fs.symlinkSync(folders.far, box.path(`${side}-${index}/far`));
      fifos.push(...plant(folders.work, each.tree));
      return folders;
    });
    return { ...each, ours, theirs };
  });
  makeFifos(fifos);
  // Being the reader keeps a copy into a named pipe from waiting.
  for (const path of fifos) if (statOf(path)?.isFIFO()) descriptors.push(fs.openSync(path, "r+"));
  const cases = planted.filter(({ ours, operation }) => !dependsOnOrder(ours.work, operation));
  const before = cases.map(({ ours }) => describeTree(ours, false));

  const commands = cases.map(
    ({ theirs, operation }) => `cd ${theirs.work}; ${gnuCommand(theirs.work, operation)} && echo done || echo refused`,
  );
  const gnu = await box.run(["sh"], { input: commands.join("\n") });
  const input = JSON.stringify(cases.map(({ ours, operation }) => [ours.work, ...operation]));
  const deli = await box.deli(["run", "main.deli"], { input });
  expect(deli.stderr).toBe("");

  const [expected, answers] = [gnu, deli].map(({ stdout }) => stdout.trimEnd().split("\n"));
  for (const [index, { ours, theirs, operation }] of cases.entries()) {
    const context = `${operation.join(" ")} (${answers[index]}) in ${JSON.stringify(before[index], null, 1)}`;
    expect(answers[index].split(":")[0], context).toBe(expected[index]);
    if (expected[index] === "done") {
      const [mine, reference] = [ours, theirs].map((folders) => describeTree(folders, operation[0] !== "copy"));
      if (operation[0] === "copy") keepOtherNames(mine, reference, before[index], theirs);
      expect(mine, context).toEqual(reference);
    } else if (operation[0] === "copy") {
      // A merge stops at the entry that is refused, so it may have added and replaced some before that.
      expect(Object.keys(describeTree(ours)), context).toEqual(expect.arrayContaining(Object.keys(before[index])));
      expect(Object.keys(describeTree(ours)).join(), context).not.toContain(".deli-");
    } else {
      expect(describeTree(ours, false), context).toEqual(before[index]);
    }
  }
  const done = expected.filter((answer) => answer === "done").length;
  expect(Math.min(done, cases.length - done)).toBeGreaterThan(CASES / 6);
});

type Description = Record<string, string>;

/** A file is replaced and not overwritten, so its other hard links keep the old text. One name must have the new. */
function keepOtherNames(mine: Description, reference: Description, before: Description, folders: Description): void {
  const groups = new Map<number, string[]>();
  for (const name of Object.keys(reference).filter((name) => reference[name].startsWith("file"))) {
    const { ino } = fs.statSync(name.replace(/^\w+/, (root) => folders[root]));
    groups.set(ino, [...(groups.get(ino) ?? []), name]);
  }
  for (const names of groups.values()) {
    if (!names.some((name) => mine[name] === reference[name])) continue;
    for (const name of names) if (mine[name] === before[name]) reference[name] = before[name];
  }
}
