// What the server knows of each language. One server answers all of it.

import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { Editor } from "../../testing/editor.ts";
import { Sandbox } from "../../testing/sandbox.ts";

const box = new Sandbox({
  "common.deli": "# Says it loudly.\nshout = {\n  arg $text: String  # what to say\n  out $text.upper\n}\n",
  "lib/ops.deli": "export deploy = { out 1 }\nhidden = { out 2 }\nhidden\n",
  "closed.deli": 'include "common.deli"\nshout "from a file that is not open"\n',
  "lib.slosh": "#%Doubles.%# (defn twice (n) (* n 2))\n",
  "lib.flesh": "(def twice 'Doubles.' (n) (mul n 2))\n",
  "lib.risp": "; Doubles.\n(def twice (fn (n) (* n 2)))\n",
  "lib.atom": "# Doubles.\nfn twice(n) { n * 2 }\n",
});
const editor = new Editor(box);
beforeAll(() => editor.start({ textDocument: { hover: { contentFormat: ["markdown"] } } }));
afterEach(() => editor.closeAll());
afterAll(async () => {
  await editor.quit();
  box.remove();
  expect(editor.noise).toBe("");
});

interface Sample {
  file: string;
  /** It has a documented function `area` of `width` and `height` on line 2, a global `side`, and a call on line 4. */
  text: string;
  usage: string;
  builtin: string;
  /** Each is added to the text, and has the diagnostic that follows it. */
  error: [string, string];
  warning: [string, string];
  /** The start of a function with the parameter `depth`, which stops in the middle of a call of `area`. */
  unfinished: string;
}

const SAMPLES: Sample[] = [
  {
    file: "a.deli",
    text: "# Of a rectangle.\narea = { arg $width; arg $height; return ($width * $height) }\n$side = 2\nout type (area $side 3)\n",
    usage: "area $width $height",
    builtin: "type",
    error: ["out $sdie", "unknown-variable $sdie"],
    warning: ["$spare = 1", "unused-variable $spare"],
    unfinished: "volume = {\n  arg $depth\n  return ((area $",
  },
  {
    file: "a.slosh",
    text: "#%Of a rectangle.%#\n(defn area (width height) (* width height))\n(def side 2)\n(prn (area side 3))\n",
    usage: "(area width height)",
    builtin: "prn",
    error: ["(prn sdie)", "unknown-variable sdie"],
    warning: ["(area 1)", "wrong-arguments (area 1)"],
    unfinished: "(defn volume (depth)\n  (* (area ",
  },
  {
    file: "a.risp",
    text: "; Of a rectangle.\n(def area (fn (width height) (* width height)))\n(def side 2)\n(abs (area side 3))\n",
    usage: "(area width height)",
    builtin: "abs",
    error: ["(if)", "syntax (if)"],
    warning: ["(abs sdie)", "undefined-name sdie"],
    unfinished: "(def volume (fn (depth)\n  (* (area ",
  },
  {
    file: "a.flesh",
    text: "\n(def area 'Of a rectangle.' (width height) (mul width height))\n(def side '' 2)\n(echo (area side 3))\n",
    usage: "(area width height)",
    builtin: "echo",
    error: ["(if)", "syntax (if)"],
    warning: ["(echo sdie)", "undefined-name sdie"],
    unfinished: "(def volume '' (depth)\n  (mul (area ",
  },
  {
    file: "a.atom",
    text: "# Of a rectangle.\nfn area(width, height) { width * height };\nside := 2;\nprint(area(side, 3));\n",
    usage: "area(width, height)",
    builtin: "print",
    error: ["side := );", "syntax )"],
    warning: ["area(1)", "wrong-arguments area(1)"],
    unfinished: "fn volume(depth) {\n  depth * area(",
  },
];

describe.each(SAMPLES)("in $file", ({ file, text, usage, builtin, error, warning, unfinished }) => {
  const variable = (name: string): string => (file.endsWith(".deli") ? `$${name}` : name);

  test("errors and warnings come and go with the text", async () => {
    expect(await editor.edit(file, text)).toEqual([]);
    expect(await editor.edit(file, text + error[0])).toEqual([error[1]]);
    expect(await editor.reports(file)).toMatchObject([{ severity: 1, source: "deli" }]);
    expect(await editor.edit(file, text + warning[0])).toEqual([warning[1]]);
    expect(await editor.reports(file)).toMatchObject([{ severity: 2, message: expect.stringContaining("\nhint: ") }]);
    expect(await editor.edit(file, text)).toEqual([]);
  });

  test("names are explained, found and listed", async () => {
    await editor.edit(file, text);
    const call = `(ar‸ea${file.endsWith(".atom") ? "(" : " "}${variable("side")}`;
    expect(await editor.hover(file, call)).toContain(`\n${usage}\n\`\`\`\n\nOf a rectangle.`);
    expect(await editor.hover(file, `‸${builtin}`)).toMatch(new RegExp(`^\`\`\`\\w+\n\\(?${builtin}\\b`));
    expect(await editor.definitions(file, call)).toEqual([`${file}:2 area`]);
    expect(await editor.references(file, call)).toEqual([`${file}:2 area`, `${file}:4 area`]);
    expect(await editor.references(file, "si‸de", false)).toEqual([`${file}:4 ${variable("side")}`]);
    expect(await editor.references(file, "wid‸th")).toEqual(Array(2).fill(`${file}:2 ${variable("width")}`));
    expect(await editor.symbols(file)).toBe(`area ${variable("side")}`);
  });

  test("a half-typed function has its names, and not those of another", async () => {
    expect(await editor.edit(file, text + unfinished)).not.toEqual([]);
    const labels = await editor.labels(file, `${unfinished}‸`);
    expect(labels).toEqual(expect.arrayContaining([variable("depth"), variable("side"), "area", builtin, "if"]));
    expect(labels).not.toContain(variable("width"));
    expect(await editor.definitions(file, unfinished.replace("area", "a‸rea"))).toEqual([`${file}:2 area`]);
    expect(await editor.symbols(file)).toBe(`area ${variable("side")} volume`);
  });

  test("a function that was left open does not hide what follows it", async () => {
    await editor.edit(file, `${unfinished}\n${text}`);
    expect(await editor.definitions(file, "si‸de")).toHaveLength(1);
    expect(await editor.symbols(file)).toContain("area");
  });
});

describe("Delish", () => {
  test("reports several mistakes at once", async () => {
    expect(await editor.edit("b.deli", "$a = = 1\nout 1 2\nout 3\n")).toEqual(["syntax =", "syntax 2"]);
  });

  test("offers and explains the members that a value's type has", async () => {
    const text = '$file = ./a.txt\n$db = [host: "h", port: 1]\nout $file.stem, $db.port\n';
    await editor.edit("b.deli", `${text}out $file.\nout $db.\nout Path.\nrun cat a.`);
    const members = await editor.labels("b.deli", "out $file.‸\n", ".");
    expect(members).toContain("exists");
    expect(members).toContain("ends-with");
    expect(members).not.toContain("keys");
    expect(await editor.labels("b.deli", "out $db.‸\n", ".")).toEqual(expect.arrayContaining(["host", "keys"]));
    expect(await editor.labels("b.deli", "Path.‸", ".")).toContain("list");
    expect(await editor.labels("b.deli", "cat a.‸", ".")).toEqual([]);
    expect(await editor.hover("b.deli", "$fi‸le.stem")).toContain("$file: Path");
    expect(await editor.hover("b.deli", "st‸em")).toContain("Path.stem");
    expect(await editor.definitions("b.deli", "$db.po‸rt")).toEqual(["b.deli:2 port"]);
  });

  test("tells a local from a global, also in strings and commands", async () => {
    await editor.edit("b.deli", '$x = 1\nf = {\n  local $x = 2\n  out "$x"\n}\nrun echo $x "${x}"\nf\n');
    expect(await editor.references("b.deli", "local $‸x")).toEqual(["b.deli:3 $x", "b.deli:4 $x"]);
    expect(await editor.references("b.deli", "$‸x = 1")).toEqual(["b.deli:1 $x", "b.deli:6 $x", "b.deli:6 ${x}"]);
  });

  test("knows the variables and the types of the everyday forms", async () => {
    const lines = [
      "strict",
      '[$first, ...$rest] = "a b".words',
      "for $i, $word in $rest { out $i, $word, $first }",
      "one = { $n = 1; $n }",
      'two = { $n = "x"; $rest.map { $w => $w.uper + $n } }',
      "$kind = match one { 1 => ./a; else => ./b }",
      'out "${kind.stem}", two',
    ];
    expect(await editor.edit("b.deli", `${lines.join("\n")}\n`)).toEqual(["impossible-operation $w.uper"]);
    expect(await editor.hover("b.deli", "out $i, $wo‸rd")).toContain("$word: String");
    expect(await editor.hover("b.deli", "$‸w.uper")).toContain("String");
    expect(await editor.hover("b.deli", "$ki‸nd =")).toContain("$kind: Path");
    expect(await editor.hover("b.deli", "kind.st‸em")).toContain("Path.stem");
    expect(await editor.definitions("b.deli", "$fir‸st }")).toEqual(["b.deli:2 $first"]);
    expect(await editor.references("b.deli", "$‸n = 1")).toEqual(["b.deli:4 $n", "b.deli:4 $n"]);
  });

  test("follows a flag from a call to its declaration", async () => {
    await editor.edit("b.deli", "go --force\ngo = {\n  arg -f --force  # never ask\n  if -f { out 1 }\n}\n");
    expect(await editor.hover("b.deli", "go --fo‸rce")).toContain("never ask");
    expect(await editor.references("b.deli", "if -‸f")).toEqual([
      "b.deli:1 --force",
      "b.deli:3 -f",
      "b.deli:3 --force",
      "b.deli:4 -f",
    ]);
  });

  test("follows an include, and finds references in files that are not open", async () => {
    await editor.edit("b.deli", 'include "common.deli"\nshout "hi"\n');
    expect(await editor.definitions("b.deli", "com‸mon")).toEqual(["common.deli:1"]);
    expect(await editor.definitions("b.deli", "sh‸out")).toEqual(["common.deli:2 shout"]);
    expect(await editor.hover("b.deli", "sh‸out")).toContain("Says it loudly.\n\n- `$text`: what to say");
    const everywhere = ["b.deli:2 shout", "closed.deli:2 shout", "common.deli:2 shout"];
    expect(await editor.references("b.deli", "sh‸out")).toEqual(everywhere);
  });

  test("offers only what a module exports", async () => {
    await editor.edit("b.deli", 'import "./lib/ops.deli" as $ops\n$ops.deploy\n$ops.');
    expect(await editor.labels("b.deli", "deploy\n$ops.‸", ".")).toEqual(["deploy"]);
    expect(await editor.definitions("b.deli", "dep‸loy")).toEqual(["lib/ops.deli:1 deploy"]);
    expect(await editor.definitions("b.deli", "li‸b/")).toEqual(["lib/ops.deli:1"]);
  });

  test.each(["slosh:1", "flesh:1", "risp:2", "atom:2"])("follows an import to lib.%s", async (place) => {
    await editor.edit("b.deli", `import "./lib.${place.split(":")[0]}" as $lib\nout $lib.twice 2\n`);
    expect(await editor.definitions("b.deli", "tw‸ice")).toEqual([`lib.${place} twice`]);
    expect(await editor.hover("b.deli", "tw‸ice")).toContain("Doubles.");
  });
});

describe("the Lisps", () => {
  test.each([
    ["slosh", '(load "lib.slosh")\n(prn (twice 2))'],
    ["flesh", '(call "lib.flesh")\n(echo (twice 2))'],
  ])("%s follows a file that it loads", async (extension, text) => {
    expect(await editor.edit(`b.${extension}`, text)).toEqual([]);
    expect(await editor.definitions(`b.${extension}`, "tw‸ice")).toEqual([`lib.${extension}:1 twice`]);
    expect(await editor.definitions(`b.${extension}`, "li‸b")).toEqual([`lib.${extension}:1`]);
  });

  test.each([
    ["b.slosh", "(defmacro with (name & body) `(let (~name 1) ~@body))\n(with one\n  (prn one))"],
    ["b.flesh", "(defmacro with '' (name body) (qq (let (((uq name) 1)) (uq body))))\n(with one\n  (echo one))"],
  ])("in %s, a name that a macro binds is found", async (file, text) => {
    expect(await editor.edit(file, text)).toEqual([]);
    expect(await editor.definitions(file, "o‸ne))")).toEqual([`${file}:2 one`]);
    expect(await editor.definitions(file, "(wi‸th one")).toEqual([`${file}:1 with`]);
    expect(await editor.hover(file, "(wi‸th one")).toContain("(with name ");
  });
});

test("Atom offers the members of a built-in module", async () => {
  await editor.edit("b.atom", 'file@read("a");\nfile@');
  expect(await editor.labels("b.atom", "\nfile@‸", "@")).toContain("write");
  expect(await editor.hover("b.atom", "re‸ad")).toContain("file@read");
});
