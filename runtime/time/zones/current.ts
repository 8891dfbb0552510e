// The time zone of the running task.

import type { Site } from "../../core/errors/errors.ts";
import { getEnv } from "../../tasks/context/environment.ts";
import { absolutePath } from "../../tasks/context/working-folder.ts";
import { findZone, SYSTEM_ZONE } from "./find.ts";
import type { Zone } from "./zone.ts";

/** Throws if `TZ` is invalid, so it should be called only when a zone is really needed. */
export function currentZone(at: Site): Zone {
  const value = getEnv("TZ");
  if (value === undefined) return findZone(SYSTEM_ZONE, "the system's time zone", at);
  const folder = getEnv("TZDIR");
  return findZone(value, "the time zone in TZ", at, folder ? absolutePath(folder) : undefined);
}
