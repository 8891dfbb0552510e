// A sandbox as a project that has Deli installed, with its commands on the PATH.

import { mkdirSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { sandbox, type Sandbox } from "../../testing/sandbox.ts";
import { MANIFEST } from "./package.ts";
import { ROOT } from "./record.ts";

export function project(...args: Parameters<typeof sandbox>): Sandbox {
  const box = sandbox(...args);
  const commands = join(box.root, "node_modules/.bin");
  mkdirSync(commands, { recursive: true });
  symlinkSync(ROOT, join(box.root, "node_modules", MANIFEST.name));
  for (const [name, file] of Object.entries(MANIFEST.bin)) symlinkSync(join(ROOT, file), join(commands, name));
  box.env.PATH = commands + delimiter + box.env.PATH;
  return box;
}
