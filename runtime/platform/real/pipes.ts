// Real pipes. Node cannot make one: its "pipes" are sockets, on which a child cannot open /dev/stdin and gets
// ECONNRESET in place of SIGPIPE.
//
// On Linux `sh` makes a few at a time, for here-documents, and we take them over through /proc. Elsewhere they are
// named pipes that are unlinked as soon as they are open. Linux does not use those, because there opening /dev/stdin
// opens the named pipe anew, which blocks for ever once its writer has gone.

import { codeOf, fs, reasonOf, systemError } from "../node.ts";
import { launch } from "../../processes/launch.ts";

export interface Pipe {
  read: number;
  write: number;
  /** A second write end, which can be made non-blocking without that affecting children. */
  ownWrite?: number;
}

const HERE_DOCUMENTS = [3, 4, 5, 6, 7, 8, 9];

/** The read ends of empty pipes that nobody else has open. */
const stock: number[] = [];
let restocking: Promise<void> | undefined;
let anonymous: boolean | undefined;

export async function openPipe(withOwnWrite: boolean = false): Promise<Pipe> {
  anonymous ??= process.platform === "linux";
  while (anonymous && stock.length === 0) {
    await (restocking ??= restock().finally(() => (restocking = undefined)));
  }
  if (!anonymous) return openNamedPipe(withOwnWrite);
  const read = stock.pop()!;
  return withWriteEnds(read, `/proc/self/fd/${read}`, withOwnWrite);
}

/** Takes back a pipe that only we have read, and to its end, so that most commands need no new one. */
export function recyclePipe(read: number): void {
  if (!anonymous || stock.length >= HERE_DOCUMENTS.length) return;
  try {
    stock.push(fs.openSync(`/proc/self/fd/${read}`, "r"));
  } catch {
    // We are out of descriptors, and better off without it.
  }
}

function withWriteEnds(read: number, path: string, withOwnWrite: boolean): Pipe {
  const opened = [read];
  try {
    while (opened.length < (withOwnWrite ? 3 : 2)) opened.push(fs.openSync(path, fs.constants.O_WRONLY));
  } catch (error) {
    for (const fd of opened) fs.closeSync(fd);
    throw error;
  }
  return { read, write: opened[1], ownWrite: opened[2] };
}

async function restock(): Promise<void> {
  const opening = HERE_DOCUMENTS.map((fd) => `${fd}<<.`).join(" ");
  const script = `exec ${opening}\n${"\n.\n".repeat(HERE_DOCUMENTS.length)}echo; read -r _`;
  const { child, exited } = launch(["/bin/sh", "-c", script], {
    cwd: "/",
    env: {},
    stdio: ["pipe", "pipe", "ignore"],
  });
  const exit = await Promise.race([exited, new Promise<void>((ready) => child?.stdout?.once("data", () => ready()))]);
  // Ctrl-C reaches the shell too, and clean-up may still need a pipe.
  if (exit && "signal" in exit) return;
  try {
    if (exit) throw "error" in exit ? exit.error : systemError("ENOTSUP");
    for (const fd of HERE_DOCUMENTS) stock.push(takeOver(`/proc/${child!.pid}/fd/${fd}`));
  } catch (error) {
    const exhausted = ["EMFILE", "ENFILE", "EAGAIN", "ENOMEM"].includes(codeOf(error) ?? "");
    if (stock.length === 0 && exhausted) throw error;
    if (stock.length === 0) anonymous = false;
  } finally {
    child?.stdin?.destroy();
    child?.stdout?.destroy();
    await exited;
  }
}

function takeOver(path: string): number {
  // Old versions of bash keep a here-document in a file.
  if (!fs.statSync(path).isFIFO()) throw systemError("ENOTSUP");
  const read = fs.openSync(path, "r");
  fs.readSync(read, Buffer.alloc(1));
  return read;
}

function privateFolder(): string {
  const base = process.getBuiltinModule("node:os").tmpdir();
  try {
    return fs.mkdtempSync(`${base}/deli-`);
  } catch (error) {
    throw new Error(`cannot make a pipe in ${base}: ${reasonOf(error)}`, { cause: error });
  }
}

async function openNamedPipe(withOwnWrite: boolean): Promise<Pipe> {
  const folder = privateFolder();
  const path = `${folder}/pipe`;
  try {
    const exit = await launch(["mkfifo", path], { env: { PATH: "/usr/bin:/bin" }, stdio: "ignore" }).exited;
    // Ctrl-C reaches mkfifo too, and clean-up may still need a pipe.
    if ("signal" in exit) return await openNamedPipe(withOwnWrite);
    if (!("code" in exit) || exit.code !== 0) throw new Error(`mkfifo could not make a pipe in ${folder}`);
    // Each end waits for the other to be open, unless something is already both.
    const both = fs.openSync(path, "r+");
    try {
      return withWriteEnds(fs.openSync(path, "r"), path, withOwnWrite);
    } finally {
      fs.closeSync(both);
    }
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}
