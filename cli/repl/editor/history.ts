// The history file. It is only ever appended to, a whole entry with each write, so that neither a second shell nor a
// kill can damage it. `docs/repl.md` gives the format.

import { codeOf, reasonOf } from "../../../runtime/core/errors/system-errors.ts";
import { fs, paths } from "../../../runtime/platform/node.ts";
import { makeFolder } from "../../../compiler/driver/system/files.ts";
import { writeStderr } from "../../shared/output.ts";

/** The prefix of a line that holds an entry as a JSON string. The number is the format's version. */
const JSON_PREFIX = "#deli-1 ";
/** The first line of a file in which every line has `\n` and `\\` escapes. */
const ESCAPED_FILE = "#V2\n";
const MAX_BYTES_READ = 2 * 1024 * 1024;

export class History {
  /** Oldest first. */
  readonly entries: string[] = [];
  /** How many entries are offered. With 0, none is added either. The file is never shortened to match. */
  limit: number = Infinity;
  private hasWarned = false;

  constructor(private readonly file: string) {
    this.open("read", "r", (fd, size) => {
      const start = Math.max(0, size - MAX_BYTES_READ);
      const isEscaped = readAt(fd, 0, ESCAPED_FILE.length) === ESCAPED_FILE;
      const lines = readAt(fd, start, size - start).split(/\r?\n/);
      for (const line of lines.slice(start > 0 ? 1 : 0)) {
        const entry = decode(line, isEscaped);
        if (entry) this.entries.push(entry);
      }
    });
  }

  /** The newest entries, up to the limit. */
  get offered(): readonly string[] {
    return this.entries.length > this.limit ? this.entries.slice(this.entries.length - this.limit) : this.entries;
  }

  /** An input that starts with a space is private. Without `persist`, an entry is kept only until the shell ends. */
  add(input: string, persist: boolean): void {
    const entry = input.replace(/\n+$/, "");
    if (this.limit === 0 || /^ |^\s*$/.test(entry) || entry === this.entries.at(-1)) return;
    this.entries.push(entry);
    if (!persist) return;
    this.open("write", "a+", (fd, size) => {
      if ((fs.fstatSync(fd).mode & 0o077) !== 0) fs.fchmodSync(fd, 0o600);
      const lacksNewline = size > 0 && readAt(fd, size - 1, 1) !== "\n";
      fs.writeFileSync(fd, `${lacksNewline ? "\n" : ""}${encode(entry)}\n`);
    });
  }

  /** A failure is reported once, and the shell continues. A link to /dev/null turns the file off. */
  private open(action: "read" | "write", flags: string, use: (fd: number, size: number) => void): void {
    let fd: number | undefined;
    try {
      if (fs.statSync(this.file, { throwIfNoEntry: false })?.isCharacterDevice()) return;
      if (action === "write") makeFolder(paths.dirname(this.file), 0o700);
      fd = fs.openSync(this.file, flags, 0o600);
      use(fd, fs.fstatSync(fd).size);
    } catch (error) {
      if (this.hasWarned || (action === "read" && codeOf(error) === "ENOENT")) return;
      this.hasWarned = true;
      writeStderr(`deli: cannot ${action} the history in ${this.file}: ${reasonOf(error)}\n`);
    } finally {
      if (fd !== undefined) fs.closeSync(fd);
    }
  }
}

function readAt(fd: number, position: number, length: number): string {
  const bytes = Buffer.alloc(length);
  return new TextDecoder().decode(bytes.subarray(0, fs.readSync(fd, bytes, 0, length, position)));
}

function encode(entry: string): string {
  return /^[#\ufeff]|[\\\p{Cc}]/u.test(entry) ? JSON_PREFIX + JSON.stringify(entry) : entry;
}

function decode(line: string, isEscaped: boolean): string | undefined {
  if (!line.startsWith("#"))
    return isEscaped ? line.replace(/\\([n\\])/g, (_, char: string) => (char === "n" ? "\n" : char)) : line;
  try {
    return line.startsWith(`${JSON_PREFIX}"`) ? (JSON.parse(line.slice(JSON_PREFIX.length)) as string) : undefined;
  } catch {
    // The entry was cut short by a full disk.
    return undefined;
  }
}
