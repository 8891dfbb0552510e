// A draft is new content that is made under a hidden name beside its target, and then renamed into place.
//
// Its name identifies its process, so that a later write in the same folder can tell when a kill has left it behind.

import { folderName, joinNames } from "../../core/text/paths.ts";
import type { FileSystem } from "../../platform/host.ts";
import { uniqueSuffix } from "../../platform/real/random.ts";
import { wallTime } from "../../platform/system/event-loop.ts";
import { hostName } from "../../platform/system/machine.ts";
import { pidNamespace, startTimeOf } from "../../platform/system/proc.ts";
import { removeQuietly } from "../remove.ts";

/** `.deli-MACHINE-PID-STARTED-RANDOM.tmp` */
const DRAFT_NAME = /^\.deli-(\w+)-(\d+)-(\d*)-\w+\.tmp$/;
/** The age at which a draft from another machine or container, whose process we cannot see, counts as abandoned. */
const ABANDONED_AFTER_MS = 86_400_000;
/** After a search, a folder is left alone for this many times as long. Otherwise filling one would take quadratic time. */
const SEARCH_BACKOFF = 20;
const MAX_FOLDERS_REMEMBERED = 1000;

/** The drafts that have to go if this process dies, whichever run is making them. */
const unfinished = /* @__PURE__ */ new Set<Draft>();
/** When any run is next to search each folder for abandoned drafts, in seconds of `process.uptime`. */
const nextSearch = /* @__PURE__ */ new Map<string, number>();

/** The process's, and so the same for every run. */
let identity: { machine: string; prefix: string } | undefined;

/** Whatever is made at `path` must end in `commit` or `discard`. */
export class Draft {
  /** An unused name on the target's file system. */
  readonly path: string;

  constructor(
    private readonly fs: FileSystem,
    private readonly target: string,
  ) {
    removeAbandoned(fs, folderName(target));
    this.path = draftNameIn(folderName(target));
    unfinished.add(this);
  }

  commit(): void {
    this.fs.rename(this.path, this.target);
    unfinished.delete(this);
  }

  /** Does nothing after a commit. */
  discard(): void {
    if (unfinished.delete(this)) removeQuietly(this.fs, this.path);
  }
}

/** For a process that is about to die without unwinding. */
export function discardDrafts(): void {
  for (const draft of unfinished) draft.discard();
}

function removeAbandoned(fs: FileSystem, folder: string): void {
  const start = process.uptime();
  if (start < (nextSearch.get(folder) ?? 0)) return;
  for (const name of namesIn(fs, folder)) {
    try {
      if (!name.startsWith(".deli-") || !isAbandoned(fs, folder, name)) continue;
      const taken = draftNameIn(folder);
      // Should its writer be alive after all, the rename makes it fail. Otherwise it could commit a half-removed folder.
      fs.rename(joinNames(folder, name), taken);
      removeQuietly(fs, taken);
    } catch {
      // It is another user's, or another writer has taken it first.
    }
  }
  if (nextSearch.size >= MAX_FOLDERS_REMEMBERED) nextSearch.clear();
  nextSearch.set(folder, start + (process.uptime() - start) * SEARCH_BACKOFF);
}

function namesIn(fs: FileSystem, folder: string): string[] {
  try {
    return fs.readFolder(folder).map(({ name }) => name);
  } catch {
    // A folder may be writable without being readable.
    return [];
  }
}

function isAbandoned(fs: FileSystem, folder: string, name: string): boolean {
  const [, machine, pid, started] = DRAFT_NAME.exec(name) ?? [];
  if (machine === undefined) return false;
  if (machine === ownIdentity().machine) return startTimeOf(Number(pid)) !== started;
  return wallTime() - Number(fs.tryLstat(joinNames(folder, name))?.ctimeMs) > ABANDONED_AFTER_MS;
}

function draftNameIn(folder: string): string {
  return joinNames(folder, `.deli-${ownIdentity().prefix}-${uniqueSuffix()}.tmp`);
}

/** A process id means something only on one `machine`, and a container counts as a machine of its own. */
function ownIdentity(): NonNullable<typeof identity> {
  if (identity) return identity;
  const machine = hash(hostName() + pidNamespace());
  return (identity = { machine, prefix: `${machine}-${process.pid}-${startTimeOf(process.pid)}` });
}

/** FNV-1a, since loading `node:crypto` takes longer than most scripts run. */
function hash(text: string): string {
  let value = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) value = Math.imul(value ^ text.charCodeAt(index), 0x01000193);
  return (value >>> 0).toString(36);
}
