// Scripts at and past the limits, and files as people save them.

import { describe, expect, test } from "vitest";
import { codeOf, compileInMemory } from "../../../testing/compiling.ts";
import { sandbox } from "../../../testing/sandbox.ts";

function many(count: number, part: (index: number) => string, separator: string = ""): string {
  return Array.from({ length: count }, (_, index) => part(index)).join(separator);
}

async function codesOf(source: string | Uint8Array): Promise<string[]> {
  return (await compileInMemory(source)).diagnostics.map(({ code }) => code);
}

describe("nesting", () => {
  const KINDS: Record<string, [open: string, inside: string, close: string]> = {
    parentheses: ["(1 + ", "1", ")"],
    "calls in parentheses": ["(f ", "1", ")"],
    casts: ["String(", "1", ")"],
    arrays: ["[", "", "]"],
    objects: ["[a: ", "1", "]"],
    strings: ['"$(', "1", ')"'],
    commands: ["(run echo ", "a", ")"],
    "flags of commands": ["retry (", "1", ") run a"],
    ifs: ["if true {\n", "", "}\n"],
    loops: ["for $i in $a {\n", "", "}\n"],
    functions: ["g = {\n", "", "}\n"],
    "block literals": ["$a.map {\n", "", "}\n"],
    jobs: ["async {\n", "", "}\n"],
    subs: ["sub { $a = 1\n", "", "}\n"],
    tries: ["try {\n", "", "} catch { }\n"],
    pushes: ["push\n", "", "pop\n"],
    "long sums": ["(", "1", `${" + 1".repeat(30)})`],
    "long ifs": [`if false { } ${"elif false { } ".repeat(30)}else {\n`, "", "}\n"],
  };
  const nest = ([open, inside, close]: string[], levels: number): string =>
    `$a = []\nf = { }\n${open.repeat(levels)}${inside}${close.repeat(levels)}`;

  test.for(Object.entries(KINDS))("of %s may be 256 deep, and no more", async ([, kind]) => {
    expect(await codesOf(nest(kind, 256))).toEqual([]);
    expect(await codesOf(nest(kind, 257))).toEqual(["too-deep"]);
  });

  test.for([
    ['$a."$($a.map { ', "", ' })"'],
    ["trap ($a.map { ", "", " })"],
    ['import "$($a.map { ', "", ' })"'],
  ])("the parser does not go back over %j at each level", async (kind) => {
    expect(await codesOf(`trap = { }\nimport = { }\n${nest(kind, 60)}`)).toEqual([]);
  });
});

test("long scripts, chains and literals run", async () => {
  const script = [
    many(20_000, (index) => `$v${index} = ${index}`, "\n"),
    `out (${many(5000, (index) => `$v${index}`, " + ")})`,
    `out ${many(5000, () => "true", " and ")}`,
    `if false { } ${many(2000, (index) => `elif $v1999 == ${index} { out ${index} } `)}`,
    `out ([${many(50_000, String, ", ")}]).len`,
    `out ("${"$v1".repeat(150_000)}").len`,
  ].join("\n");
  const ended = await sandbox({ "main.deli": script }).deli(["main.deli"]);
  expect(ended).toMatchObject({ stderr: "", stdout: "12497500\ntrue\n1999\n50000\n150000\n" });
});

test("millions of comments and blanks are skipped", async () => {
  expect(await codesOf(`${"#\n".repeat(3_000_000)}${" ".repeat(9_000_000)}out 1`)).toEqual([]);
});

test("what no engine would take is refused", async () => {
  expect(await codesOf(`f = { }\nf${" 1".repeat(70_000)}`)).toEqual(["too-large"]);
  expect(await codesOf(`out r/${"a".repeat(1_000_000)}/`)).toEqual(["syntax"]);
  expect(await codesOf(" ".repeat(16 * 1024 * 1024 + 1))).toEqual(["too-large"]);
});

describe("a saved file", () => {
  const CLEAN = '# Café\narg $n |= 2 # count\nout $"""\n  a $n\n  """, \\\n  "é"\nrun echo a \\\n  b\n';

  test.for<[string, Uint8Array]>([
    ["a byte-order mark", Buffer.from(`\ufeff${CLEAN}`)],
    ["CRLF", Buffer.from(CLEAN.replaceAll("\n", "\r\n"))],
    ["no final newline", Buffer.from(CLEAN.trimEnd())],
    ["UTF-16", Buffer.from(`\ufeff${CLEAN}`, "utf16le")],
    ["big-endian UTF-16 and no mark", Buffer.from(CLEAN, "utf16le").swap16()],
  ])("with %s means the same", async ([, content]) => {
    expect(await codeOf(content)).toBe(await codeOf(CLEAN));
  });

  test("in Latin-1 is refused", async () => {
    expect(await codesOf(Buffer.from(CLEAN, "latin1"))).toEqual(["not-text"]);
  });

  test("may have any character in a comment", async () => {
    expect(await codesOf("# a\u2028b\rc\nrun a | # d\u2029&&\n  b\n")).toEqual([]);
  });
});
