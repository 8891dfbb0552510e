// Finds the zone that a value of `TZ` names. The system's files come before Intl, so that a script agrees with the
// commands that it runs, and because Intl takes tens of milliseconds to load.

import { raise, type Site } from "../../core/errors/errors.ts";
import { codeOf, isMissing, reasonOf } from "../../core/errors/system-errors.ts";
import { hostFiles } from "../../tasks/host.ts";
import { runLocal } from "../../tasks/task.ts";
import { ianaSpelling, intlZone } from "./intl.ts";
import { parseRule } from "./posix-rule.ts";
import { parseTzif } from "./tzif.ts";
import { UTC, type Zone } from "./zone.ts";

export const SYSTEM_ZONE = "/etc/localtime";
const ZONE_FOLDER = "/usr/share/zoneinfo";
/** Real zone files have a few kilobytes. */
const MAX_ZONE_FILE_BYTES = 1_048_576;
const ZONE_HINT =
  "a time zone is a name such as Asia/Kolkata or UTC, a POSIX rule such as IST-5:30, or the absolute path of a zone file";

/** By the folder of zone files and the name, joined by a NUL. */
const foundZones = /* @__PURE__ */ runLocal(() => new Map<string, Zone>());

/** `role` is for the error, such as "the time zone in TZ". `folder` holds the system's zone files. */
export function findZone(value: string, role: string, at: Site, folder: string = ZONE_FOLDER): Zone {
  const name = value.startsWith(":") ? value.slice(1) : value;
  if (name === "" || name === "UTC") return UTC;
  const known = foundZones().get(`${folder}\0${name}`);
  if (known) return known;

  const fail = (reason: string, hint: string): never =>
    raise(`cannot use ${JSON.stringify(value)} as ${role}: ${reason}`, at, hint);
  let zone: Zone | undefined;
  try {
    zone = name.startsWith("/") ? zoneAtPath(name) : zoneNamed(name, folder);
  } catch (error) {
    fail(reasonOf(error), ZONE_HINT);
  }
  zone ??= fail(
    name.startsWith("/") ? "there is no such file" : "it is not a known name or a valid rule",
    hintFor(name),
  );
  foundZones().set(`${folder}\0${name}`, zone);
  return zone;
}

function zoneNamed(name: string, folder: string): Zone | undefined {
  try {
    return readZoneFile(`${folder}/${name}`) ?? zoneWithoutFile(name);
  } catch (error) {
    // An unreadable database is treated as a missing one. A file that was read and is invalid is still an error.
    if (codeOf(error) === undefined) throw error;
    return zoneWithoutFile(name);
  }
}

function zoneWithoutFile(name: string): Zone | undefined {
  if (/^(?:Etc\/)?(?:UTC|GMT)$/.test(name)) return UTC;
  // These four are valid rules too, but as names they have a history that the rule lacks.
  const rule = /^(?:EST5EDT|CST6CDT|MST7MDT|PST8PDT)$/.test(name) ? undefined : parseRule(name);
  return rule ?? intlZone(name.replace(/^posix\//, ""));
}

function zoneAtPath(path: string): Zone | undefined {
  const zone = readZoneFile(path);
  if (zone) return zone;
  // A slim container may have a path into the database, or a link to one, without the database itself.
  const target = linkTarget(path);
  const name = /\/zoneinfo\/(.+)/.exec(target ?? path)?.[1];
  if (name !== undefined) return zoneWithoutFile(name);
  // Leaving this file out is how a system is set to UTC.
  return path === SYSTEM_ZONE && target === undefined ? UTC : undefined;
}

/** Undefined if there is no such file. */
function readZoneFile(path: string): Zone | undefined {
  try {
    // Reading a pipe or a device might never end.
    const stats = hostFiles().stat(path);
    if (!stats.isFile() || stats.size > MAX_ZONE_FILE_BYTES) throw new Error("it is not a time zone file");
    return parseTzif(hostFiles().readFile(path));
  } catch (error) {
    if (isMissing(error)) return undefined;
    throw error;
  }
}

function linkTarget(path: string): string | undefined {
  try {
    return hostFiles().readLink(path);
  } catch {
    return undefined;
  }
}

function hintFor(name: string): string {
  const [, sign, hours, minutes] = /^(?:UTC|GMT)?([-+])(\d\d?):?(\d\d)?$/.exec(name) ?? [];
  if (sign) {
    const rule = `UTC${sign === "+" ? "-" : "+"}${Number(hours)}${minutes ? `:${minutes}` : ""}`;
    if (parseRule(rule)) return `write that offset as ${rule}: a POSIX rule counts hours west of Greenwich`;
  }
  const spelling = ianaSpelling(name.trim().replaceAll(" ", "_"));
  return spelling !== name && intlZone(spelling) ? `did you mean ${spelling}?` : ZONE_HINT;
}
