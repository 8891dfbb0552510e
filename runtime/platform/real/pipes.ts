// Real pipes. Node cannot make one: its "pipes" are sockets, on which a child cannot open /dev/stdin and gets
// ECONNRESET in place of SIGPIPE.
//
// On Linux `sh` makes a few at a time, for here-documents, and we take them over through /proc. Elsewhere they are
// named pipes that are unlinked as soon as they are open. Linux does not use those, because there opening /dev/stdin
// opens the named pipe anew, which blocks for ever once its writer has gone.

import type { ChildProcess } from "node:child_process";
import { codeOf, reasonOf, systemError } from "../../core/errors/system-errors.ts";
import type { Descriptor, Pipe } from "../host.ts";
import { fs } from "../node.ts";
import { SystemDescriptor } from "./descriptors.ts";

const HERE_DOCUMENTS = [3, 4, 5, 6, 7, 8, 9];

/** The read ends of empty pipes that nobody else has open. */
const pool: number[] = [];
let refilling: Promise<void> | undefined;
let canUseProc: boolean | undefined;

export async function openPipe(withScriptWrite: boolean): Promise<Pipe> {
  canUseProc ??= process.platform === "linux";
  while (canUseProc && pool.length === 0) await (refilling ??= refillPool().finally(() => (refilling = undefined)));
  if (!canUseProc) return openNamedPipe(withScriptWrite);
  const read = pool.pop()!;
  return withWriteEnds(read, `/proc/self/fd/${read}`, withScriptWrite);
}

export function recyclePipe({ fd }: Descriptor): void {
  if (!canUseProc || pool.length >= HERE_DOCUMENTS.length) return;
  try {
    pool.push(fs.openSync(`/proc/self/fd/${fd}`, "r"));
  } catch {
    // We are out of descriptors, and better off without this one.
  }
}

function withWriteEnds(readEnd: number, path: string, withScriptWrite: boolean): Pipe {
  const opened = [readEnd];
  try {
    while (opened.length < (withScriptWrite ? 3 : 2)) opened.push(fs.openSync(path, fs.constants.O_WRONLY));
  } catch (error) {
    for (const fd of opened) fs.closeSync(fd);
    throw error;
  }
  const [read, write, scriptWrite] = opened.map((fd) => new SystemDescriptor(fd, "pipe"));
  return { read, write, scriptWrite };
}

/** Settles with a child's status, its signal, or the error that kept it from starting. */
function exitOf(child: ChildProcess): Promise<number | NodeJS.Signals | Error> {
  return new Promise((resolve) => child.on("error", resolve).on("exit", (code, signal) => resolve(signal ?? code!)));
}

async function refillPool(): Promise<void> {
  const redirections = HERE_DOCUMENTS.map((fd) => `${fd}<<.`).join(" ");
  const script = `exec ${redirections}\n${"\n.\n".repeat(HERE_DOCUMENTS.length)}echo; read -r _`;
  const { spawn } = process.getBuiltinModule("node:child_process");
  let shell: ChildProcess | undefined;
  let exited: ReturnType<typeof exitOf> | undefined;
  try {
    shell = spawn("/bin/sh", ["-c", script], { cwd: "/", env: {}, stdio: ["pipe", "pipe", "ignore"] });
    const ready = new Promise<void>((resolve) => shell!.stdout?.once("data", () => resolve()));
    const exit = await Promise.race([(exited = exitOf(shell)), ready]);
    // Ctrl-C reaches the shell too, and clean-up may still need a pipe, so the caller tries again.
    if (typeof exit === "string") return;
    if (exit !== undefined) throw typeof exit === "number" ? systemError("ENOTSUP") : exit;
    for (const fd of HERE_DOCUMENTS) pool.push(takeOver(`/proc/${shell.pid}/fd/${fd}`));
  } catch (error) {
    const isExhausted = ["EMFILE", "ENFILE", "EAGAIN", "ENOMEM"].includes(codeOf(error) ?? "");
    if (pool.length === 0 && isExhausted) throw error;
    if (pool.length === 0) canUseProc = false;
  } finally {
    shell?.stdin?.destroy();
    shell?.stdout?.destroy();
    await exited;
  }
}

function takeOver(path: string): number {
  // Old versions of bash keep a here-document in a file.
  if (!fs.statSync(path).isFIFO()) throw systemError("ENOTSUP");
  const read = fs.openSync(path, "r");
  // This takes out the document's one newline.
  fs.readSync(read, Buffer.alloc(1));
  return read;
}

function makePrivateFolder(): string {
  const base = process.getBuiltinModule("node:os").tmpdir();
  try {
    return fs.mkdtempSync(`${base}/deli-`);
  } catch (error) {
    throw new Error(`cannot make a pipe in ${base}: ${reasonOf(error)}`, { cause: error });
  }
}

async function openNamedPipe(withScriptWrite: boolean): Promise<Pipe> {
  const { spawn } = process.getBuiltinModule("node:child_process");
  const folder = makePrivateFolder();
  const path = `${folder}/pipe`;
  try {
    const exit = await exitOf(spawn("mkfifo", [path], { env: { PATH: "/usr/bin:/bin" }, stdio: "ignore" }));
    // Ctrl-C reaches mkfifo too, and clean-up may still need a pipe.
    if (typeof exit === "string") return await openNamedPipe(withScriptWrite);
    if (exit !== 0) throw new Error(`mkfifo could not make a pipe in ${folder}`);
    // Opening one end blocks until the other is open, unless some descriptor is already both.
    const both = fs.openSync(path, "r+");
    try {
      return withWriteEnds(fs.openSync(path, "r"), path, withScriptWrite);
    } finally {
      fs.closeSync(both);
    }
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}
