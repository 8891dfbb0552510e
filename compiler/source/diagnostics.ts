// Errors and warnings. Diagnostics are data, and only `formatDiagnostic` renders them.

import { formatReport } from "../../runtime/core/errors/report.ts";
import type { Span } from "./source-file.ts";

export interface Diagnostic {
  severity: "error" | "warning";
  /** A stable identifier, such as `unknown-variable`. */
  code: string;
  /** The language's own name for it, such as Risp's `SyntaxError`. */
  label?: string;
  message: string;
  hint?: string;
  file: string;
  /** Lines and columns count from 1, and columns in code points. The end is excluded. */
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
  /** The text of the line. */
  source: string;
}

/** A diagnostic before its span has been resolved to lines and columns. */
export interface Problem {
  code: string;
  message: string;
  span: Span;
  hint?: string;
  label?: string;
  /** The input ended too early, so an interactive shell should read another line. */
  unfinished?: boolean;
}

/** Thrown for an error that the current phase cannot continue after. */
export class CompileError extends Error {
  constructor(readonly problem: Problem) {
    super(problem.message);
  }
}

export function throwCompileError(code: string, message: string, span: Span, hint?: string): never {
  throw new CompileError({ code, message, span, hint });
}

/** Further errors are mostly consequences of the first. */
const MAX_ERRORS = 20;

export class Diagnostics {
  readonly all: Diagnostic[] = [];
  private errorCount = 0;
  private readonly warned = new Set<string>();

  get failed(): boolean {
    return this.errorCount > 0;
  }

  get full(): boolean {
    return this.errorCount >= MAX_ERRORS;
  }

  error(code: string, message: string, span: Span, hint?: string): void {
    this.add({ code, message, span, hint });
  }

  /** Reports each code at most once for a location. */
  warning(code: string, message: string, span: Span, hint?: string): void {
    const diagnostic = locate("warning", { code, message, span, hint });
    const key = [code, diagnostic.file, span.start].join(":");
    if (!this.warned.has(key) && !isSuppressed(code, span, diagnostic.line)) this.all.push(diagnostic);
    this.warned.add(key);
  }

  /** An error that a `deli-ignore` comment can suppress: the script would compile, but is very likely wrong. */
  refusal(code: string, message: string, span: Span, hint?: string): void {
    if (!isSuppressed(code, span, span.source.place(span.start).line)) this.add({ code, message, span, hint });
  }

  private add(problem: Problem): void {
    if (this.full) return;
    const diagnostic = locate("error", { ...problem, hint: curlyQuoteHint(problem) ?? problem.hint });
    // A file that is included twice would report each error twice.
    const isDuplicate = ({ severity, file, line, column }: Diagnostic): boolean =>
      severity === "error" && file === diagnostic.file && line === diagnostic.line && column === diagnostic.column;
    if (this.all.some(isDuplicate)) return;
    this.errorCount++;
    this.all.push(diagnostic);
  }

  /** Records a `CompileError`, and rethrows anything else. */
  absorb(error: unknown): void {
    if (!(error instanceof CompileError)) throw error;
    this.add(error.problem);
  }
}

/** A string with one curly quote, such as `"text”`, causes a syntax error far away, at the next straight quote. */
function curlyQuoteHint({ code, span: { source, start } }: Problem): string | undefined {
  if (code !== "syntax" || !/[\u201c\u201d]/.test(source.text)) return undefined;
  for (let line = source.position(start).line; line > 0; line--) {
    const text = source.lineText(line);
    const isOdd = (quotes: RegExp): boolean => text.split(quotes).length % 2 === 0;
    if (isOdd(/"/) && isOdd(/[\u201c\u201d]/)) return `line ${line} has a curly quote: write a straight one`;
  }
}

/** A comment on the line above, such as `# deli-ignore unused-variable`, suppresses a warning. */
function isSuppressed(code: string, { source }: Span, line: number): boolean {
  const codes = line > 1 ? /^\s*[#;]+\s*deli-ignore\s(.*)/.exec(source.lineText(line - 1))?.[1] : undefined;
  return codes?.split(/[\s,:]+/).includes(code) ?? false;
}

function locate(severity: Diagnostic["severity"], { code, label, message, span, hint }: Problem): Diagnostic {
  const { line, column } = span.source.place(span.start);
  const end = span.source.place(span.end);
  const location = { file: span.source.name, line, column, endLine: end.line, endColumn: end.column };
  const source = span.source.lineText(line);
  return { severity, code, ...(label && { label }), message, ...(hint && { hint }), ...location, source };
}

export function formatDiagnostic(diagnostic: Diagnostic, colour: boolean): string {
  const { hint, line, column, endLine, endColumn, source } = diagnostic;
  const width = endLine === line ? endColumn - column : source.length;
  const notes = hint ? [`hint: ${hint}`] : [];
  return formatReport({ ...diagnostic, source: source || undefined, width, notes }, colour);
}
