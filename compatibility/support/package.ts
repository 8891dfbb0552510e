// The built package, found as Node and npm find it: through package.json.

import { execFile } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { ROOT } from "./record.ts";

interface Manifest {
  name: string;
  version: string;
  bin: Record<string, string>;
  exports: Record<string, string | { types?: string; default?: string }>;
}

export const MANIFEST = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")) as Manifest;

/** Returns standard output. The home folder is empty, so that nobody's start-up files affect the result. */
async function runNode(args: string[], input: string = ""): Promise<string> {
  const home = mkdtempSync(join(tmpdir(), "deli-compatibility-"));
  try {
    const running = promisify(execFile)(process.execPath, args, { cwd: ROOT, env: { HOME: home } });
    running.child.stdin!.on("error", () => {}).end(input);
    return (await running).stdout;
  } finally {
    rmSync(home, { recursive: true, force: true });
  }
}

export function runDeli(args: string[], input?: string): Promise<string> {
  return runNode([join(ROOT, MANIFEST.bin.deli), ...args], input);
}

const specifierOf = (subpath: string): string => MANIFEST.name + subpath.slice(1);

/** The declaration file of each import specifier that has one, relative to the package. */
export function typeEntries(): Record<string, string> {
  return Object.fromEntries(
    Object.entries(MANIFEST.exports).flatMap(([subpath, target]) =>
      typeof target !== "string" && target.types ? [[specifierOf(subpath), target.types]] : [],
    ),
  );
}

/** Every specifier that Node can load, with each `*` replaced by the names that it matches. */
function loadableSpecifiers(): string[] {
  return Object.entries(MANIFEST.exports).flatMap(([subpath, target]) => {
    const file = typeof target === "string" ? target : target.default;
    if (!file?.includes("*")) return file ? [specifierOf(subpath)] : [];
    const [before, after] = file.split("*");
    return readdirSync(join(ROOT, dirname(`${before}x`)))
      .filter((name) => name.endsWith(after))
      .map((name) => specifierOf(subpath.replace("*", name.slice(0, -after.length))));
  });
}

/** Generated code must run with the runtime of the version that compiled it, so these export names are free to change. */
const GENERATED_CODE_ONLY = /^deli-shell\/runtime(?:\/|$)/;

const DESCRIBE_EXPORTS = `
  const described = {};
  for (const specifier of process.argv.slice(1)) {
    const module = await import(specifier, specifier.endsWith(".json") ? { with: { type: "json" } } : undefined);
    described[specifier] = Object.entries(module).map(([name, value]) => name + " " + typeof value);
  }
  console.log(JSON.stringify(described));`;

/** Imports everything. The result has `SPECIFIER` for each module, and `SPECIFIER NAME TYPEOF` for each export. */
export async function presentExports(): Promise<string[]> {
  const output = await runNode(["--input-type=module", "-e", DESCRIBE_EXPORTS, ...loadableSpecifiers()]);
  return Object.entries(JSON.parse(output) as Record<string, string[]>).flatMap(([specifier, exports]) => [
    specifier,
    ...(GENERATED_CODE_ONLY.test(specifier) ? [] : exports.map((each) => `${specifier} ${each}`)),
  ]);
}
