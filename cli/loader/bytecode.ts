// Keeps V8's bytecode for the command's own modules. Like the compile cache it is disposable, and trouble is a miss.
//
// V8 compares only the length of the source, and crashes on damaged bytecode. So an entry is the Node that made it,
// the source, and the bytecode twice: comparing bytes takes a fraction of the time that a checksum would.

import type * as vm from "node:vm";
import { fs } from "../../runtime/platform/node.ts";
import { cacheFolder, hash, isPrivate, prepareFolder, store, trim } from "../../compiler/driver/cache/folder.ts";

const ENGINE = `${process.execPath} ${process.version} ${process.arch}\n`;

/** A smaller module is parsed about as quickly as its entry would be read. */
const SMALLEST = 5000;

interface Missed {
  entry: string;
  source: string;
  script: vm.Script;
  always: boolean;
}

export class BytecodeCache {
  private readonly parent = cacheFolder();
  private readonly folder = `${this.parent}/bytecode`;
  private readonly missed: Missed[] = [];
  /** Whether there was a usable folder as the command started. */
  private trusted?: boolean;

  /** A machine may be thrown away after one run, so the first keeps only modules that are `always` needed. */
  compile(file: string, source: string, always: boolean): vm.Script {
    const { Script } = process.getBuiltinModule("node:vm");
    if (source.length < SMALLEST) return new Script(source, { filename: file });
    const entry = `${this.folder}/${hash(ENGINE + file)}`;
    const cachedData = this.read(entry, source);
    const script = new Script(source, { filename: file, cachedData });
    if (!cachedData || script.cachedDataRejected) this.missed.push({ entry, source, script, always });
    return script;
  }

  /** Entries are written as the process ends, when the bytecode includes the functions that were called. */
  keep(): void {
    try {
      if (this.trusted || (this.parent && prepareFolder(this.parent) && prepareFolder(this.folder)))
        process.once("exit", () => this.write());
    } catch {
      // The command runs all the same.
    }
  }

  private read(entry: string, source: string): Buffer | undefined {
    try {
      this.trusted ??= this.hasPrivateFolder();
      if (!this.trusted) return undefined;
      const content = fs.readFileSync(entry);
      const heading = headingFor(source);
      if (!content.subarray(0, heading.length).equals(heading)) return undefined;
      const middle = (heading.length + content.length) >> 1;
      const bytecode = content.subarray(heading.length, middle);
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
      // The script may have removed the folder, which must then stay away.
      if (this.missed.length === 0 || !this.hasPrivateFolder()) return;
      for (const { entry, source, script, always } of this.missed) {
        if (!always && !this.trusted) continue;
        const bytecode = script.createCachedData();
        store(entry, Buffer.concat([headingFor(source), bytecode, bytecode]));
      }
      trim(this.folder);
    } catch {
      // The next start is slower, and tries again.
    }
  }
}

function headingFor(source: string): Buffer {
  return Buffer.from(ENGINE + source);
}
