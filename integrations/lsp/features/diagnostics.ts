// Publishes each diagnostic for the file that it is in, whichever script's analysis found it.

import { basename } from "node:path";
import { DiagnosticSeverity } from "vscode-languageserver";
import type { Diagnostic, Location, PublishDiagnosticsParams, Range } from "vscode-languageserver";
import type { Diagnostic as CompilerDiagnostic } from "../../../compiler/source/diagnostics.ts";
import type { Text } from "../workspace/text.ts";
import type { Script, Workspace } from "../workspace/workspace.ts";

export class Publisher {
  /** What the editor was last sent for each file, as JSON. */
  private sent = new Map<string, string | undefined>();

  constructor(private readonly send: (params: PublishDiagnosticsParams) => void) {}

  /** An editor drops the diagnostics of a file that it closes, so even the same ones have to be sent again. */
  forget(uri: string): void {
    this.sent.set(uri, undefined);
  }

  publish(workspace: Workspace): void {
    const byUri = new Map(Array.from(workspace.scripts.keys(), (uri) => [uri, new Map<string, Diagnostic>()]));
    const add = (uri: string, diagnostic: Diagnostic): void => {
      const [known, key] = [byUri.get(uri) ?? new Map(), JSON.stringify([diagnostic.code, diagnostic.range])];
      if (!known.has(key)) byUri.set(uri, known.set(key, diagnostic));
    };
    for (const script of workspace.scripts.values()) {
      const isIncluded = workspace.includersOf(script).length > 0;
      for (const found of script.analysis?.diagnostics ?? []) {
        if (isIncluded && dependsOnIncluder(found)) continue;
        const open = found.file === script.path ? script : workspace.openAt(found.file);
        const [uri, diagnostic] = [open?.uri ?? workspace.uriOf(found.file), toLspDiagnostic(found, open?.text)];
        add(uri, diagnostic);
        if (found.severity !== "error" || open === script) continue;
        for (const range of linksTo(found.file, script))
          add(script.uri, errorInOtherFile(range, found, { uri, range: diagnostic.range }));
      }
    }
    for (const uri of this.sent.keys()) if (!byUri.has(uri)) this.send({ uri, diagnostics: [] });
    const earlier = this.sent;
    this.sent = new Map();
    for (const [uri, diagnostics] of byUri) {
      const script = workspace.scripts.get(uri);
      const params = { uri, version: script?.version, diagnostics: [...diagnostics.values()] };
      // While an analysis is pending, the diagnostics belong to an earlier version and must not be sent.
      this.sent.set(uri, script && workspace.scheduler.isPending(script) ? earlier.get(uri) : JSON.stringify(params));
      if (this.sent.get(uri) !== earlier.get(uri)) this.send(params);
    }
  }
}

/** Whether the diagnostic may be false for an included file, whose includer can define and use its names. */
function dependsOnIncluder({ severity, code }: CompilerDiagnostic): boolean {
  return severity === "warning" || code.startsWith("unknown-");
}

/** Where a script includes, imports or loads a file. */
function linksTo(file: string, { path, text, analysis }: Script): Range[] {
  const uses = analysis?.symbols?.flatMap((symbol) => (symbol.file === file ? symbol.uses : [])) ?? [];
  return uses.filter(({ source }) => source.path === path).map(({ start, end }) => text.range(start, end));
}

/** An error in another file keeps this one from running, and the editor may not show that file. */
function errorInOtherFile(range: Range, { file, line, message }: CompilerDiagnostic, location: Location): Diagnostic {
  return {
    range,
    severity: DiagnosticSeverity.Error,
    code: "error-in-file",
    source: "deli",
    message: `${basename(file)}:${line}: ${message}`,
    relatedInformation: [{ location, message }],
  };
}

function toLspDiagnostic(found: CompilerDiagnostic, text: Text | undefined): Diagnostic {
  const { severity, code, label, message, hint, line, column, endLine, endColumn, source } = found;
  // For a file that is not open, only the diagnostic's first line of source is available.
  const units = (points: number): number => [...source].slice(0, points - 1).join("").length;
  const range = text?.range(text.offsetOfLocation(line, column), text.offsetOfLocation(endLine, endColumn)) ?? {
    start: { line: line - 1, character: units(column) },
    end: { line: line - 1, character: endLine === line ? units(endColumn) : source.length },
  };
  return {
    range,
    severity: severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    code,
    source: "deli",
    message: `${label ? `${label}: ` : ""}${message}${hint ? `\nhint: ${hint}` : ""}`,
  };
}
