// Caches V8's bytecode for the command's own modules. As with the compile cache, any failure counts as a miss.
//
// V8 compares only the length of the source, and crashes on damaged bytecode. So an entry holds Node's identity,
// the source, and the bytecode twice: comparing bytes takes a fraction of the time that a checksum would.

import type * as vm from "node:vm";
import { fs } from "../../runtime/platform/node.ts";
import {
  cacheFolder,
  hash,
  isPrivate,
  prepareFolder,
  writeEntry,
  evictOldest,
} from "../../compiler/driver/cache/folder.ts";

const ENGINE = `${process.execPath} ${process.version} ${process.arch}\n`;

/** A smaller module is parsed about as quickly as its entry would be read. */
const MIN_SOURCE_LENGTH = 5000;

/** A module that had no valid entry. */
interface Miss {
  entry: string;
  source: string;
  script: vm.Script;
  isEssential: boolean;
}

export class BytecodeCache {
  private readonly parent = cacheFolder();
  private readonly folder = `${this.parent}/bytecode`;
  private readonly misses: Miss[] = [];
  /** Whether a private cache folder existed when the command started. */
  private hadFolder?: boolean;

  /** A machine may be discarded after one run, so the first run saves only the modules that are `isEssential`. */
  compile(file: string, source: string, isEssential: boolean): vm.Script {
    const { Script } = process.getBuiltinModule("node:vm");
    if (source.length < MIN_SOURCE_LENGTH) return new Script(source, { filename: file });
    const entry = `${this.folder}/${hash(ENGINE + file)}`;
    const cachedData = this.read(entry, source);
    const script = new Script(source, { filename: file, cachedData });
    if (!cachedData || script.cachedDataRejected) this.misses.push({ entry, source, script, isEssential });
    return script;
  }

  /** Entries are written as the process ends, when the bytecode includes the functions that were called. */
  saveAtExit(): void {
    try {
      if (this.hadFolder || (this.parent && prepareFolder(this.parent) && prepareFolder(this.folder)))
        process.once("exit", () => this.write());
    } catch {
      // The command still runs, uncached.
    }
  }

  private read(entry: string, source: string): Buffer | undefined {
    try {
      this.hadFolder ??= this.hasPrivateFolder();
      if (!this.hadFolder) return undefined;
      const content = fs.readFileSync(entry);
      const header = headerFor(source);
      if (!content.subarray(0, header.length).equals(header)) return undefined;
      const middle = (header.length + content.length) >> 1;
      const bytecode = content.subarray(header.length, middle);
      return bytecode.length > 0 && bytecode.equals(content.subarray(middle)) ? bytecode : undefined;
    } catch {
      return undefined;
    }
  }

  private hasPrivateFolder(): boolean {
    return this.parent !== undefined && fs.existsSync(this.folder) && isPrivate(this.parent) && isPrivate(this.folder);
  }

  private write(): void {
    try {
      // If the script has removed the folder, it must not be recreated.
      if (this.misses.length === 0 || !this.hasPrivateFolder()) return;
      for (const { entry, source, script, isEssential } of this.misses) {
        if (!isEssential && !this.hadFolder) continue;
        const bytecode = script.createCachedData();
        writeEntry(entry, Buffer.concat([headerFor(source), bytecode, bytecode]));
      }
      evictOldest(this.folder);
    } catch {
      // The next start is slower, and tries again.
    }
  }
}

function headerFor(source: string): Buffer {
  return Buffer.from(ENGINE + source);
}
