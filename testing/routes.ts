// The two ways in which a test starts a script: with `deli run`, or as a compiled file. Starting a process costs far
// more than running most scripts, so only `npm run test:full` tries both.

import { createHash } from "node:crypto";
import { IS_FULL } from "./extent.ts";

export type Route = "run" | "compiled";

export const ROUTES: Route[] = ["run", "compiled"];

/** Both routes in a full run. Otherwise one, chosen by the test's name, so that adding a test changes no other's. */
export function routesFor(name: string): Route[] {
  return IS_FULL ? ROUTES : [ROUTES[hashOf(name) % ROUTES.length]];
}

/** True for about one name in `count`, and always the same ones. */
export function isSampled(name: string, count: number): boolean {
  return hashOf(name) % count === 0;
}

function hashOf(name: string): number {
  return createHash("sha1").update(name).digest().readUInt32BE();
}
