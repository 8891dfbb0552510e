// Facts about the script and its process.

import {
  activeCalls,
  current,
  formatPosition,
  homeFolder,
  joinNames,
  probe,
  positionOf,
  printLine,
  programPath,
  sleep,
  symbol,
  type Globals,
  type Site,
  type Sym,
} from "../../../index.ts";
import { asCount, asString } from "../values/errors.ts";
import { runScript } from "../reflection/globals.ts";
import { keyword, Text, type Keyword, type Value } from "../values/value.ts";

/** The build supplies it. */
declare const DELI_VERSION: string;

export function version(): Text {
  return new Text(DELI_VERSION);
}

export function platform(): Keyword {
  return keyword(process.platform === "darwin" ? "macos" : process.platform);
}

export function scriptPath(): Text {
  return new Text(current.run.listing.file);
}

export function scriptArguments(): Text[] {
  return [scriptPath(), ...current.run.args.map((arg) => new Text(arg))];
}

export function executablePath(): Text {
  return new Text(programPath());
}

export function rootNamespace(): Sym {
  return symbol("ROOT");
}

export function firstLoadPath(): Text[] {
  return [new Text(joinNames(homeFolder(), ".config/slosh"))];
}

export async function loadConfiguration(globals: Globals, name: Value, at: Site): Promise<null> {
  const folders = firstLoadPath();
  const path = joinNames(folders[0].text, name === undefined ? "init.slosh" : asString(name, "load-rc", at));
  globals.declare("*load-path*").value = folders;
  if (name !== undefined || probe(path)) await runScript(globals, path, at);
  return null;
}

export async function sleepFor(milliseconds: Value, at: Site): Promise<null> {
  await sleep(asCount(milliseconds, "sleep", at) / 1000);
  return null;
}

export function dumpStack(_globals: Globals, at: Site): null {
  const callers = activeCalls();
  for (const site of callers[0] === at ? callers : [at, ...callers])
    if (site !== "") printLine(formatPosition(positionOf(site, current.run.listing)), at);
  return null;
}

export function dumpRegisters(at: Site): null {
  printLine("Nothing is known of the variables: they are JavaScript's own.", at);
  return null;
}
