// Compiles a script to the source of a module, for Node to load.

import { inlineMapComment } from "../../compiler/driver/bundling/bundle.ts";
import { readScriptFile } from "../../compiler/driver/system/files.ts";
import { compileToRun } from "../../compiler/driver/run.ts";
import type { ImportKind } from "../shared/imports.ts";

export type Translation = { source: string } | { errors: string };

export async function translate(file: string, kind: ImportKind): Promise<Translation> {
  const { output, errors } = await compileToRun(readScriptFile(file), { kind, emit: "code and map", colour: false });
  return output ? { source: output.code + inlineMapComment(JSON.stringify(output.map)) } : { errors: errors.trimEnd() };
}
