// Atom's `os` and `sh` modules: facts about the system and the shell.

import { folderName, homeFolder, joinNames, kernelRelease, programPath, seq, type Seq } from "../../../index.ts";
import { settingIn } from "../library/folders.ts";
import { Path } from "../values/value.ts";

/** Atom's names, by the `ID` of os-release(5). */
const DISTRIBUTIONS: [id: RegExp, name?: string][] = [
  [/^(?:alpine|arch|centos|debian|endeavouros|fedora|manjaro|pop|solus|ubuntu)$/],
  [/^amzn$/, "amazon"],
  [/^linuxmint$/, "mint"],
  [/^ol$/, "oraclelinux"],
  [/^opensuse/, "opensuse"],
  [/^rhel$/, "redhatenterprise"],
  [/^(?:sle[sd]|suse)/, "suse"],
];

function release(name: string): string | undefined {
  return settingIn("/etc/os-release", name) ?? settingIn("/usr/lib/os-release", name);
}

export function systemFamily(): string {
  const { platform } = process;
  return platform === "linux" || platform === "android" ? platform : platform === "win32" ? "windows" : "unix";
}

export function systemName(): string {
  const family = systemFamily();
  if (family === "unix") return process.platform === "darwin" ? "macos" : "unknown";
  const id = release("ID") ?? "";
  const known = DISTRIBUTIONS.find(([pattern]) => pattern.test(id));
  return known ? (known[1] ?? id) : family;
}

export function systemVersion(): string {
  return release("VERSION_ID") ?? kernelRelease();
}

export function atomVersion(): Seq {
  return seq([0, 1, 1]);
}

export function executable(): Path {
  return new Path(programPath());
}

export function executableFolder(): Path {
  return new Path(folderName(executable().text));
}

export function preludePath(): Path {
  return new Path(joinNames(homeFolder(), ".atom-prelude"));
}
