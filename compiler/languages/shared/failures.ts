// Converts spans and compile errors to run-time sites and failures, for code that is compiled while a program runs.

import { current, Failure } from "../../../runtime/index.ts";
import { CompileError } from "../../source/diagnostics.ts";
import type { Span } from "../../source/source-file.ts";

/** Returns a span's site, and adds its line to the running script's listing so that error reports can show it. */
export function listedSite({ source, start }: Span): string {
  const { line, column } = source.place(start);
  current.run.listing.lines[`${source.name}:${line}`] = source.lineText(line);
  return `${source.name}:${line}:${column}`;
}

/** Any error but a `CompileError` is returned unchanged. */
export function asFailure(error: unknown, siteOf: (span: Span) => string = listedSite): unknown {
  if (!(error instanceof CompileError)) return error;
  const { message, span, hint, code, label } = error.problem;
  const kind = code === "unreadable-file" ? "io" : "compile";
  return new Failure(message, siteOf(span), { kind, label, hint, cause: error });
}
