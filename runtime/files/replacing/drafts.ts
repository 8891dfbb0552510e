// Drafts: new content that is made under a hidden name beside its target, and then renamed into place.
//
// A draft is named for its process, so that a later write in the same folder can tell when a kill has left it behind.

import { fs } from "../../platform/node.ts";
import { startTimeOf } from "../../platform/system/proc.ts";
import { folderName, joinNames } from "../../core/text/paths.ts";
import { discard } from "../remove.ts";
import { lstatOf, systemPath } from "../stats.ts";

const DRAFT_NAME = /^\.deli-(\w+)-(\d+)-(\d*)-\w+\.tmp$/;
/** When a draft counts as abandoned although its process is out of our sight, on another machine or in a container. */
const ABANDONED_AFTER_MS = 86_400_000;
/** After a search, a folder is left alone for this many times as long. Otherwise filling one would take quadratic time. */
const REST_AFTER_SEARCH = 20;
const MAX_FOLDERS_REMEMBERED = 1000;

/** The drafts that this process is working on. */
const unfinished = /* @__PURE__ */ new Set<string>();
/** When each folder is next to be searched, in seconds of `process.uptime`. */
const nextSearch = /* @__PURE__ */ new Map<string, number>();

let self: { space: string; prefix: string } | undefined;

/** An unused name on the target's file system. Whatever is made there must end in `commitDraft` or `discardDraft`. */
export function newDraft(target: string): string {
  const folder = folderName(target);
  removeAbandoned(folder);
  const draft = draftNameIn(folder);
  unfinished.add(draft);
  return draft;
}

export function commitDraft(draft: string, target: string): void {
  fs.renameSync(systemPath(draft), systemPath(target));
  unfinished.delete(draft);
}

/** Does nothing after a commit. */
export function discardDraft(draft: string): void {
  if (unfinished.delete(draft)) discard(draft);
}

/** For a process that is about to die without unwinding. */
export function discardDrafts(): void {
  unfinished.forEach(discardDraft);
}

function removeAbandoned(folder: string): void {
  const start = process.uptime();
  if (start < (nextSearch.get(folder) ?? 0)) return;
  for (const name of namesIn(folder)) {
    try {
      if (!name.startsWith(".deli-") || !isAbandoned(folder, name)) continue;
      const taken = draftNameIn(folder);
      // Should its writer be alive after all, it now fails. Otherwise it could commit a half-removed folder.
      fs.renameSync(systemPath(joinNames(folder, name)), systemPath(taken));
      discard(taken);
    } catch {
      // It is another user's, or another writer has taken it first.
    }
  }
  if (nextSearch.size >= MAX_FOLDERS_REMEMBERED) nextSearch.clear();
  nextSearch.set(folder, start + (process.uptime() - start) * REST_AFTER_SEARCH);
}

function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(systemPath(folder));
  } catch {
    // A folder may be writable without being readable.
    return [];
  }
}

function isAbandoned(folder: string, name: string): boolean {
  const [, space, pid, started] = DRAFT_NAME.exec(name) ?? [];
  if (space === undefined) return false;
  if (space === identity().space) return startTimeOf(Number(pid)) !== started;
  return Date.now() - Number(lstatOf(joinNames(folder, name))?.ctimeMs) > ABANDONED_AFTER_MS;
}

function draftNameIn(folder: string): string {
  return joinNames(folder, `.deli-${identity().prefix}-${Math.random().toString(36).slice(2)}.tmp`);
}

/** A process id means something only within its `space`: one machine, or one container on it. */
function identity(): NonNullable<typeof self> {
  if (self) return self;
  const namespace = fs.existsSync("/proc/self/ns/pid") ? fs.readlinkSync("/proc/self/ns/pid") : "";
  const space = hash(process.getBuiltinModule("node:os").hostname() + namespace);
  return (self = { space, prefix: `${space}-${process.pid}-${startTimeOf(process.pid)}` });
}

/** FNV-1a, since loading `node:crypto` takes longer than most scripts run. */
function hash(text: string): string {
  let value = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) value = Math.imul(value ^ text.charCodeAt(index), 0x01000193);
  return (value >>> 0).toString(36);
}
