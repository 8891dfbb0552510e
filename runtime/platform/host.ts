// The host is a run's only way to the outside world: files, programs, the network, the clock, randomness and the
// terminal. `real/` implements each service on Node, and a test or an embedder may replace any of them.
//
// A failing method throws an error whose `code` is the system's, such as `ENOENT`.

import type { ChildProcess } from "node:child_process";
import type * as Dgram from "node:dgram";
import type { BigIntStats, Dirent } from "node:fs";
import type * as Http from "node:http";
import type * as Net from "node:net";

export interface Host {
  files: FileSystem & FileCopier;
  processes: Processes;
  network: Network;
  clock: Clock;
  random: Random;
  terminal: Terminal;
}

export type DescriptorKind = "file" | "device" | "terminal" | "pipe" | "socket" | "memory";

/** An open file, pipe or device. It does its own I/O, so code that holds one needs no host. */
export interface Descriptor {
  /** The system's number for it, or -1. A pipe, socket or terminal must have one, for the event loop to watch. */
  readonly fd: number;
  readonly kind: DescriptorKind;
  /** Blocks until it has read something, and returns the count: 0 at the end. */
  read(buffer: Uint8Array, position?: number): number;
  /** Blocks until it has written all the bytes. */
  write(bytes: Uint8Array, position?: number): void;
  stat(): BigIntStats;
  close(): void;
}

export interface OpenFile extends Descriptor {
  truncate(size: number): void;
  /** Blocks until the content is on the disk. */
  sync(): void;
  syncInBackground(): Promise<void>;
}

export type FolderEntry = Pick<Dirent, "name" | "isDirectory" | "isSymbolicLink">;

/** Work that a task waits for, and cancels if the task itself is cancelled. */
export interface Cancellable<T> {
  result: Promise<T>;
  cancel(): void;
}

/** The system calls on files. A path may hold bytes that are not UTF-8: see `core/text/raw-bytes.ts`. */
export interface FileSystem {
  stat(path: string): BigIntStats;
  lstat(path: string): BigIntStats;
  /** These two return undefined if nothing is there. */
  tryStat(path: string): BigIntStats | undefined;
  tryLstat(path: string): BigIntStats | undefined;
  access(path: string, mode: number): void;
  readFolder(path: string): FolderEntry[];
  readLink(path: string): string;
  realPath(path: string): string;
  /** Stops once it has more than `maxBytes`, so that an endless file is merely too large. */
  readFile(path: string, maxBytes?: number): Buffer;
  /** Keeps a folder open. The result's `path`, if the system offers one, leads to the folder even after a rename. */
  pinFolder(path: string): { path: string | undefined; release(): void };

  /** `flags` are those of open(2). */
  open(path: string, flags: number, mode?: number): OpenFile;
  /** A named pipe opens only when its other end does. */
  openNamedPipe(path: string, flags: number): Cancellable<Descriptor>;

  makeFolder(path: string, mode: number): void;
  removeFolder(path: string): void;
  unlink(path: string): void;
  rename(from: string, to: string): void;
  link(existing: string, path: string): void;
  symlink(target: string, path: string): void;
  chmod(path: string, mode: number): void;
  lchown(path: string, user: number, group: number): void;
}

/** Separate from `FileSystem`, so that it is bundled only into scripts that copy files. */
export interface FileCopier {
  /** Gives a file or a link the access and modification times of `model`. */
  copyTimes(model: BigIntStats, path: string): void;
  copyFile(from: string, to: string): void;
  /** With a `signal` the copy can be aborted, but is slower. */
  copyFileInBackground(from: string, to: string, signal?: AbortSignal): Promise<void>;
  /** Makes a named pipe, a socket file or a device like `from`. */
  copySpecialFile(from: string, to: string): void;
}

export interface SpawnOptions {
  /** `.` is the folder of this process. */
  cwd: string;
  env: Record<string, string | undefined>;
  stdio: readonly (Descriptor | "ignore")[];
  /** The program gets a session of its own, which the terminal's signals do not reach. */
  detached: boolean;
  /** Aborting it sends the program SIGTERM. */
  signal: AbortSignal;
}

/** What zx needs of a child: `close` with its status and signal, after `error` if it has no `pid` and never started. */
export type Child = Pick<ChildProcess, "pid"> & NodeJS.EventEmitter;

export interface Pipe {
  read: Descriptor;
  write: Descriptor;
  /** A second write end, which the script can make non-blocking without affecting its children. */
  scriptWrite?: Descriptor;
}

export interface Processes {
  spawn(program: string, args: readonly string[], options: SpawnOptions): Child;
  openPipe(withScriptWrite: boolean): Promise<Pipe>;
  /** Offers the read end of an empty pipe that nobody else has open, for reuse. The caller still closes it. */
  recyclePipe(read: Descriptor): void;
  /** Ignores a process that has gone, or that is no longer ours to signal, as with sudo. */
  signal(pids: Iterable<number>, signal: NodeJS.Signals): void;
  isAlive(pid: number): boolean;
  /** The processes, those with `mark` in their environment, and all their descendants, parents first. */
  withDescendants(pids: Iterable<number>, mark?: string): Promise<Set<number>>;
  /** Kills at once, for when there is no time to wait. It may miss descendants. */
  killWithDescendants(pids: Iterable<number>): void;
  /** The orphans in our process group that are younger than the program, which started at `monotonicTime` `since`. */
  orphansOf(program: number, since: number): number[];
}

export interface HttpRequest {
  method: string;
  url: string;
  headers: readonly (readonly [name: string, value: string])[];
  body: string;
}

export interface HttpResponse {
  status: number;
  headers: [name: string, value: string][];
  body: string;
}

export interface Network {
  /** A request with a browser's habits: it follows redirects, and decompresses. */
  fetch(url: string, init: RequestInit): Promise<Response>;
  /** One exchange, with the headers exactly as given. It does not keep the process alive. */
  request(request: HttpRequest): Promise<HttpResponse>;
  createHttpServer(): Http.Server;
  createTcpServer(): Net.Server;
  connectTcp(host: string, port: number): Net.Socket;
  createUdpSocket(type: Dgram.SocketType): Dgram.Socket;
}

/** The time that a script sees. Timeouts and time slices bound real work, so they use `system/event-loop.ts` instead. */
export interface Clock {
  /** Nanoseconds since 1970 began in UTC. */
  now(): bigint;
  /** After `cancel`, the result never settles. */
  sleep(milliseconds: number): Cancellable<void>;
}

export interface Random {
  /** 32 bits that are good enough for passwords. */
  word(): number;
  /** From 0 up to 1. It is fast, and may be predictable. */
  fraction(): number;
}

export interface Terminal {
  /** A descriptor that the run starts with. 0, 1 and 2 are always there. */
  descriptor(fd: number): Descriptor | undefined;
}
