// Places and mistakes of code that is compiled while a program runs, as that program knows them.

import { current, Failure } from "../../../runtime/index.ts";
import { CompileError } from "../../source/diagnostics.ts";
import type { Span } from "../../source/source-file.ts";

/** The site of a span, whose line the running script's listing gets. */
export function listedSite({ source, start }: Span): string {
  const { line, column } = source.place(start);
  current.run.listing.lines[`${source.name}:${line}`] = source.lineText(line);
  return `${source.name}:${line}:${column}`;
}

/** Anything but a `CompileError` is left as it is. */
export function asFailure(error: unknown, siteOf: (span: Span) => string = listedSite): unknown {
  if (!(error instanceof CompileError)) return error;
  const { message, span, hint, code, label } = error.problem;
  const kind = code === "unreadable-file" ? "io" : "compile";
  return new Failure(message, siteOf(span), { kind, label, hint, cause: error });
}
