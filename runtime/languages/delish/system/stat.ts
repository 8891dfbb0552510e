// `Path.stat` and `Path.test`.

import type { BigIntStats } from "node:fs";
import {
  accountName,
  hostFiles,
  isMissing,
  modeAllows,
  onFile,
  probe,
  raise,
  systemPath,
  wrapInt64,
} from "../../../index.ts";
import { isSameFile, type Site } from "../../../index.ts";
import type { Flags } from "../values/callable.ts";
import { asPath, asType } from "../conversions/checks.ts";
import { Decimal } from "../numbers/decimal.ts";
import { dict, type Dict } from "../values/dict.ts";
import { arg, Path, type Arg } from "../values/simple.ts";
import type { Value } from "../values/value.ts";
import { oneOrEach } from "../library/number.ts";

/** The raw result behind each Object from `Path.stat`, so that `Path.test` can take one in place of a path. */
const statsOfObjects = /* @__PURE__ */ new WeakMap<object, BigIntStats>();

export function statObject(path: string, shown: Path, at: Site): Dict | undefined {
  const stats = onFile("look at", path, at, (fs, file) => {
    try {
      return fs.lstat(file);
    } catch (error) {
      if (!isMissing(error)) throw error;
    }
  });
  if (!stats) return undefined;
  const integers = (...keys: (keyof BigIntStats)[]): [string, Value][] =>
    keys.map((key) => [key, wrapInt64(stats[key] as bigint)]);
  const withFlags = (at: Site, flags: Flags, args: Value[]): Value => {
    const [flag, other, surplus] = [...Object.keys(flags).map(arg), ...args];
    if (flag === undefined || surplus !== undefined) raise("test takes one FLAG, and for some flags another path", at);
    return test(object, asType(flag, "Arg", "the FLAG of test", at), other, at);
  };
  const object: Dict = dict([
    ...integers("dev", "ino", "mode", "nlink", "uid", "gid", "rdev", "size"),
    ["atime", new Decimal(stats.atimeNs, 9)],
    ["mtime", new Decimal(stats.mtimeNs, 9)],
    ["ctime", new Decimal(stats.ctimeNs, 9)],
    ...integers("blksize", "blocks"),
    ["path", shown],
    ["test", Object.assign((at: Site, ...args: Value[]) => withFlags(at, {}, args), { withFlags })],
    ["user", () => accountName("passwd", Number(stats.uid))],
    ["group", () => accountName("group", Number(stats.gid))],
  ]);
  statsOfObjects.set(object, stats);
  return object;
}

export function stat(values: Value[], at: Site): Value {
  return oneOrEach(values, (value) => {
    const path = asPath(value, "the P of Path.stat", at);
    return statObject(path, new Path(path), at) ?? null;
  });
}

type Test = (stats: BigIntStats, path: string | undefined) => boolean;

function allows(right: number, stats: BigIntStats, path: string | undefined): boolean {
  if (path === undefined) return modeAllows(stats, right);
  try {
    hostFiles().access(systemPath(path), right);
    return true;
  } catch {
    return false;
  }
}

const TESTS: Record<string, Test> = {
  "-e --exists": () => true,
  "-f --file": (stats) => stats.isFile(),
  "-d --dir": (stats) => stats.isDirectory(),
  "-L --link": (stats) => stats.isSymbolicLink(),
  "-b --block": (stats) => stats.isBlockDevice(),
  "-c --char": (stats) => stats.isCharacterDevice(),
  "-p --pipe": (stats) => stats.isFIFO(),
  "-S --socket": (stats) => stats.isSocket(),
  "-s --size": ({ size }) => size > 0n,
  "-r --read": (stats, path) => allows(4, stats, path),
  "-w --write": (stats, path) => allows(2, stats, path),
  "-x --exec": (stats, path) => allows(1, stats, path),
  "-u --suid": ({ mode }) => (mode & 0o4000n) !== 0n,
  "-g --sgid": ({ mode }) => (mode & 0o2000n) !== 0n,
  "-k --sticky": ({ mode }) => (mode & 0o1000n) !== 0n,
  "-O --owner": ({ uid }) => Number(uid) === process.geteuid!(),
  "-G --group": ({ gid }) => Number(gid) === process.getegid!(),
  "-N --unread": ({ mtimeNs, atimeNs }) => mtimeNs > atimeNs,
};

const PAIR_TESTS: Record<string, (one: BigIntStats, other: BigIntStats) => boolean> = {
  "-n --newer": (one, other) => one.mtimeNs > other.mtimeNs,
  "-o --older": (one, other) => one.mtimeNs < other.mtimeNs,
  "-i --same --equal": isSameFile,
};

export function test(subject: Value, flag: Arg, other: Value | undefined, at: Site): boolean {
  const find = <T>(tests: Record<string, T>): T | undefined =>
    Object.entries(tests).find(([spellings]) => spellings.split(" ").includes(String(flag)))?.[1];
  const examine = (value: Value, name: string): [BigIntStats | undefined, string | undefined] => {
    const known = statsOfObjects.get(value as object);
    const path = known ? undefined : asPath(value, `the ${name} of Path.test`, at);
    return [known ?? probe(path!, find(TESTS) !== TESTS["-L --link"]), path];
  };
  const [single, pair] = [find(TESTS), find(PAIR_TESTS)];
  if (!single && !pair) raise(`Path.test has no flag ${flag}`, at, "`deli doc Path.test` lists them");
  if ((other === undefined) !== (pair === undefined))
    raise(`Path.test ${flag} takes ${pair ? "two paths" : "one path"}`, at);
  const [stats, path] = examine(subject, "P");
  if (single) return stats !== undefined && single(stats, path);
  const [others] = examine(other!, "OTHER");
  return stats !== undefined && others !== undefined && pair!(stats, others);
}
