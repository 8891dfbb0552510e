// Tables of scripts and the warnings that they get.

import { expect, test } from "vitest";
import type { Diagnostic } from "../compiler/source/diagnostics.ts";
import { compileInMemory, type MemoryOptions } from "./compiling.ts";

/** `underlined` is the text that the warning points at, and `says` a part of its message or its hint. */
export type Warned = [source: string, underlined: string, says: string];

export async function checkInMemory(source: string, options?: MemoryOptions): Promise<Diagnostic[]> {
  return (await compileInMemory(source, { ...options, emit: "nothing" })).diagnostics;
}

/** Each script of `warned` gets one warning, with this code, and those of `sound` get none. */
export function testWarning(code: string, warned: Warned[], sound: string[], options?: MemoryOptions): void {
  test.for(warned)(`${code}: %j`, async ([source, underlined, says]) => {
    const found = (await checkInMemory(source, options)).map((each) => ({
      ...each,
      underlined: each.source.slice(each.column - 1, each.endColumn - 1),
      says: `${each.message}\n${each.hint}`,
    }));
    const wording = { hint: expect.any(String), says: expect.stringContaining(says) };
    expect(found).toMatchObject([{ severity: "warning", code, underlined, ...wording }]);
  });
  test.for(sound)(`no ${code}: %j`, async (source) => {
    expect(await checkInMemory(source, options)).toEqual([]);
  });
}
