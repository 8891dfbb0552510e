// The compile cache. An entry holds everything that the compiler read, and is used only if all of it is still the
// same; so it cannot be stale, and no hash has to be trusted. The cache is disposable: any failure counts as a miss.

import type { Script } from "../../compile.ts";
import type { Diagnostic } from "../../source/diagnostics.ts";
import { fs } from "../../../runtime/platform/node.ts";
import { cacheFolder, hash, isPrivate, MAX_BYTES, prepareFolder, writeEntry, evictOldest } from "./folder.ts";
import { isSpecialFile, readSourceFile, workingFolder } from "../system/files.ts";
import { BUILD } from "../system/installation.ts";

/** What the compiler asked its host, and the answers. `null` records that nothing was found. */
export interface Inputs {
  files: [path: string, found: { realPath: string; content: string } | null][];
  imports: [specifier: string, importer: string, url: string | null][];
  variables: [name: string, value: string | null][];
}

export interface Cached {
  code: string;
  /** Absent if the compiler was not asked for them. */
  warnings?: Diagnostic[];
}

interface Entry extends Inputs, Cached {
  key: string;
  content: string;
}

/** Bytes as text that JSON can hold. */
export function packBytes(content: string | Uint8Array): string {
  return Buffer.from(content).toString("latin1");
}

export class CacheSlot {
  private readonly folder = cacheFolder();
  private readonly key: string;
  private readonly file: string;

  constructor(
    private readonly script: Script,
    language: string | undefined,
  ) {
    this.key = JSON.stringify([BUILD, workingFolder(), script.name, script.path, language]);
    this.file = `${this.folder}/${hash(this.key)}`;
  }

  async read(): Promise<Cached | undefined> {
    try {
      if (!this.folder || !isPrivate(this.folder)) return undefined;
      const text = fs.readFileSync(this.file, "utf8");
      const json = text.slice(8);
      const entry = text.startsWith(hash(json)) ? (JSON.parse(json) as Entry) : undefined;
      const isSame = entry?.key === this.key && entry.content === packBytes(this.script.content);
      return isSame && (await areUnchanged(entry)) ? entry : undefined;
    } catch {
      return undefined;
    }
  }

  write(inputs: Inputs, cached: Cached): void {
    const json = JSON.stringify({
      key: this.key,
      content: packBytes(this.script.content),
      ...inputs,
      ...cached,
    } satisfies Entry);
    if (!this.folder || json.length > MAX_BYTES / 2) return;
    try {
      if (inputs.files.some(([path]) => isSpecialFile(path)) || !prepareFolder(this.folder)) return;
      writeEntry(this.file, hash(json) + json);
      evictOldest(this.folder);
    } catch {
      // The script still runs, uncached.
    }
  }
}

async function areUnchanged({ files, imports, variables }: Inputs): Promise<boolean> {
  if (variables.some(([name, value]) => (process.env[name] ?? null) !== value)) return false;
  for (const [path, known] of files) {
    // Reading a pipe here would consume what the compiler needs.
    if (isSpecialFile(path)) return false;
    const found = readSourceFile(path);
    if (found?.realPath !== known?.realPath || (found && packBytes(found.content) !== known!.content)) return false;
  }
  if (imports.length === 0) return true;
  const { resolveImport } = await import("../system/resolve.ts");
  return imports.every(([specifier, importer, url]) => (resolveImport(specifier, importer) ?? null) === url);
}
