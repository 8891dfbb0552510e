// Adds what the built package offers to `compatibility/record/`. It appends, and never changes what is there.

import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { presentBuiltins } from "../compatibility/support/builtins.ts";
import { MANIFEST, presentExports, runDeli, typeEntries } from "../compatibility/support/package.ts";
import { addToList, readList, RECORD, ROOT } from "../compatibility/support/record.ts";

function add(list: string, entries: string[]): void {
  for (const entry of addToList(list, entries)) console.log(`${list}: ${entry}`);
}

const captures = (text: string, pattern: RegExp): string[] => [...text.matchAll(pattern)].map((match) => match[1]);

function filesIn(folder: string, pattern: RegExp): string[] {
  const names = readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" });
  return names.filter((name) => pattern.test(name)).map((name) => join(folder, name));
}

const textOf = (file: string): string => readFileSync(join(ROOT, file), "utf8");

async function presentCommands(): Promise<string[]> {
  const flagsIn = (help: string): string[] =>
    captures(help, /^ {2}(-[\w-]+(?:, -[\w-]+)*)/gm).flatMap((flags) => flags.split(", "));
  const overview = await runDeli(["--help"]);
  const entries = [...Object.keys(MANIFEST.bin), ...flagsIn(overview).map((flag) => `deli ${flag}`)];
  for (const command of captures(overview, /^ {2}([a-z][\w-]*) {2}/gm)) {
    const flags = flagsIn(await runDeli([command, "--help"]));
    entries.push(`deli ${command}`, ...flags.map((flag) => `deli ${command} ${flag}`));
  }
  return entries;
}

/** No table has all the codes, so this finds them where the build reports them and where the docs list them. */
function presentCodes(): string[] {
  const code = filesIn("dist", /^[^/]+\.js$|^runtime\/.*\.js$/)
    .map(textOf)
    .join("\n");
  const tables = captures(filesIn("docs", /\.md$/).map(textOf).join("\n"), /^\| code \|.*\n((?:\|.*\n)+)/gm);
  return [
    ...captures(code, /(?:\b(?:refuse|throwCompileError)\d*|\.error|\.warning)\(\s*"([a-z-]+)",/g),
    ...captures(code, /\bcode: "([a-z-]+)"/g),
    ...captures(code, /\bnew ReadError\(.*, "([a-z-]+)"[,)]/g),
    ...captures(tables.join(""), /^\| `([a-z-]+)`/gm),
  ].sort();
}

/** Types cannot be merged line by line, so each release whose types differ gets a folder. */
function addTypes(): void {
  // Git ignores any folder that is called `dist`, so the copies leave that part of the path out.
  const shorten = (file: string): string => relative("dist", file);
  const shortened = Object.entries(typeEntries()).map(([specifier, file]) => [specifier, shorten(file)]);
  const entries = `${JSON.stringify(Object.fromEntries(shortened), null, 2)}\n`;
  const files = filesIn("dist", /\.d\.[cm]?ts$/);
  const has = (file: string, text: string): boolean => existsSync(file) && readFileSync(file, "utf8") === text;
  const isSame = (folder: string): boolean =>
    has(join(folder, "entries.json"), entries) && files.every((file) => has(join(folder, shorten(file)), textOf(file)));
  const types = join(RECORD, "types");
  mkdirSync(types, { recursive: true });
  const recorded = readdirSync(types);
  if (recorded.some((name) => isSame(join(types, name)))) return;
  const name = recorded.includes(MANIFEST.version) ? `${MANIFEST.version}+${recorded.length}` : MANIFEST.version;
  for (const file of files) cpSync(join(ROOT, file), join(types, name, shorten(file)));
  writeFileSync(join(types, name, "entries.json"), entries);
  console.log(`types/${name}`);
}

const [languages] = captures(await runDeli(["run", "--help"]), /--lang NAME +([a-z, ]+?) \(/g);
for (const language of languages.split(", ")) add(`builtins/${language}.txt`, await presentBuiltins(language));
add("commands.txt", await presentCommands());
add("exports.txt", await presentExports());
addTypes();

const codes = presentCodes();
add("diagnostics.txt", codes);
const missed = readList("diagnostics.txt").filter((code) => !codes.includes(code));
if (missed.length > 0) {
  console.error(`The search for codes missed ${missed.join(", ")}, so it may miss new ones: update presentCodes.`);
  process.exitCode = 1;
}
