// Drafts: new content that is made out of sight, on the target's file system, and then renamed into its place.
//
// The drafts of `a.txt` are in a hidden folder beside it, whose name depends only on that name and the user. So the next
// write finds what a killed process has left without searching the folder of `a.txt`, which may be huge. Each draft is
// named for its process, since several may be writing the same file.

import { codeOf, fs } from "../node.ts";
import { startTimeOf } from "../processes/proc.ts";
import { baseName, folderName, joinNames } from "./names.ts";
import { allowEntries } from "./permissions.ts";
import { discard } from "./remove.ts";
import { lstatOf, readFolder, statOf, systemPath } from "./system.ts";

/** When a draft counts as abandoned although its process is out of our sight, on another machine or in a container. */
const ABANDONED_AFTER_MS = 86_400_000;
const MOST_TRIES = 100;

/** The drafts that this process is working on. */
const unfinished = /* @__PURE__ */ new Set<{ discard(): void }>();

let self: { space: string; prefix: string } | undefined;

/** For a process that is about to die without unwinding. */
export function discardDrafts(): void {
  for (const draft of unfinished) draft.discard();
}

export class Draft<Created> {
  readonly path: string;
  readonly created: Created;
  private readonly folder: string;

  /** `create` makes a file or a folder at the path that it is given. It throws the system's error. */
  constructor(target: string, create: (path: string) => Created) {
    for (let tries = 1; ; tries++) {
      try {
        this.folder = openDraftFolder(target);
        this.path = newDraftIn(this.folder);
        this.created = create(this.path);
        break;
      } catch (error) {
        this.leaveFolder();
        // Another writer has finished, and removed the folder while it was empty.
        const raced = codeOf(error) === "ENOENT" && tries < MOST_TRIES && statOf(folderName(target));
        if (!raced) throw error;
      }
    }
    unfinished.add(this);
  }

  /** Renames the draft over `target`. */
  commit(target: string): void {
    fs.renameSync(systemPath(this.path), systemPath(target));
    unfinished.delete(this);
    this.leaveFolder();
  }

  /** Does nothing after a commit. */
  discard(): void {
    if (!unfinished.delete(this)) return;
    discard(this.path);
    this.leaveFolder();
  }

  private leaveFolder(): void {
    try {
      if (this.folder) fs.rmdirSync(systemPath(this.folder));
    } catch {
      // Another writer's draft is in it, and the last one out removes it.
    }
  }
}

function openDraftFolder(target: string): string {
  const parent = folderName(target);
  const user = process.geteuid!();
  const shared = joinNames(parent, `.deli-${hash(`${user}/${baseName(target)}`)}.tmp`);
  if (makePrivateFolder(shared)) return shared;
  const stats = fs.lstatSync(systemPath(shared));
  // In /tmp anybody could have made it, in order to change our draft.
  if (stats.isDirectory() && (stats.uid === user || stats.uid === Number(statOf(parent)?.uid))) {
    removeAbandoned(shared);
    return shared;
  }
  for (;;) {
    const own = joinNames(parent, `.deli-${randomWord()}.tmp`);
    if (makePrivateFolder(own)) return own;
  }
}

/** Gives false if something has that name already. */
function makePrivateFolder(path: string): boolean {
  try {
    fs.mkdirSync(systemPath(path), 0o700);
  } catch (error) {
    if (codeOf(error) === "EEXIST") return false;
    throw error;
  }
  allowEntries(path);
  return true;
}

function removeAbandoned(folder: string): void {
  for (const { name } of readFolder(folder)) {
    if (!isAbandoned(folder, name)) continue;
    const taken = newDraftIn(folder);
    try {
      // Should its writer be alive after all, it now fails. Otherwise it could commit a half-removed folder.
      fs.renameSync(systemPath(`${folder}/${name}`), systemPath(taken));
      discard(taken);
    } catch {
      // Another writer has taken it first.
    }
  }
}

function isAbandoned(folder: string, name: string): boolean {
  const [space, pid, started] = name.split("-");
  if (space === identity().space) return startTimeOf(Number(pid)) !== started;
  return Date.now() - Number(lstatOf(`${folder}/${name}`)?.ctimeMs) > ABANDONED_AFTER_MS;
}

function newDraftIn(folder: string): string {
  return `${folder}/${identity().prefix}-${randomWord()}`;
}

/** A process id means something only within its `space`: one machine, or one container on it. */
function identity(): NonNullable<typeof self> {
  if (self) return self;
  const namespace = fs.existsSync("/proc/self/ns/pid") ? fs.readlinkSync("/proc/self/ns/pid") : "";
  const space = hash(process.getBuiltinModule("node:os").hostname() + namespace);
  return (self = { space, prefix: `${space}-${process.pid}-${startTimeOf(process.pid)}` });
}

/** FNV-1a, since loading `node:crypto` takes longer than most scripts run. Names that collide just share a folder. */
function hash(text: string): string {
  let value = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) value = Math.imul(value ^ text.charCodeAt(index), 0x01000193);
  return (value >>> 0).toString(36);
}

function randomWord(): string {
  return Math.random().toString(36).slice(2);
}
