// A script as the source of a module, for Node to load.

import { inlineMapComment } from "../../compiler/driver/bundle.ts";
import { readScriptFile } from "../../compiler/driver/files.ts";
import { runningHost } from "../../compiler/driver/hosts.ts";
import { compileScript } from "../../compiler/compile.ts";
import { formatDiagnostic } from "../../compiler/source/diagnostics.ts";
import type { ImportKind } from "../imports.ts";

export type Translation = { source: string } | { errors: string };

export async function translate(file: string, kind: ImportKind): Promise<Translation> {
  const script = readScriptFile(file);
  const { output, diagnostics } = await compileScript(script, {
    host: runningHost(script),
    kind,
    emit: "code and map",
  });
  if (output) return { source: output.code + inlineMapComment(JSON.stringify(output.map)) };
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  const reports = errors.map((error) => formatDiagnostic(error, false));
  return { errors: reports.join("").trimEnd() };
}
