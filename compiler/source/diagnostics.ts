// What the compiler has to say about a script. Diagnostics are data; `formatDiagnostic` is the one place that draws them.

import { formatReport } from "../../runtime/core/errors/report.ts";
import type { Span } from "./source-file.ts";

export interface Diagnostic {
  severity: "error" | "warning";
  /** A stable name for this kind of mistake, such as `unknown-variable`. */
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

/** A mistake, as the code that finds it describes it. */
export interface Problem {
  code: string;
  message: string;
  span: Span;
  hint?: string;
  label?: string;
  /** The text ended too early, so more of it could put this right. */
  unfinished?: boolean;
}

/** Thrown where a mistake leaves no way to go on. */
export class CompileError extends Error {
  constructor(readonly problem: Problem) {
    super(problem.message);
  }
}

export function throwCompileError(code: string, message: string, span: Span, hint?: string): never {
  throw new CompileError({ code, message, span, hint });
}

/** After this many, more errors are mostly echoes of the first. */
const MAX_ERRORS = 20;

export class Diagnostics {
  readonly all: Diagnostic[] = [];
  /** More text could put one of the mistakes right. */
  unfinished = false;
  private errors = 0;
  private readonly warned = new Set<string>();

  get failed(): boolean {
    return this.errors > 0;
  }

  get full(): boolean {
    return this.errors >= MAX_ERRORS;
  }

  error(code: string, message: string, span: Span, hint?: string): void {
    this.add({ code, message, span, hint });
  }

  /** A warning does not stop the script from being compiled. A place has at most one of each code. */
  warning(code: string, message: string, span: Span, hint?: string): void {
    const diagnostic = locate("warning", { code, message, span, hint });
    const key = [code, diagnostic.file, span.start].join(":");
    if (!this.warned.has(key) && !isExcused(code, span, diagnostic.line)) this.all.push(diagnostic);
    this.warned.add(key);
  }

  private add(problem: Problem): void {
    this.unfinished ||= problem.unfinished === true;
    if (this.full) return;
    const diagnostic = locate("error", { ...problem, hint: halfCurlyString(problem) ?? problem.hint });
    // A file that is included twice would say everything twice.
    const same = ({ severity, file, line, column }: Diagnostic): boolean =>
      severity === "error" && file === diagnostic.file && line === diagnostic.line && column === diagnostic.column;
    if (this.all.some(same)) return;
    this.errors++;
    this.all.push(diagnostic);
  }

  /** Records a `CompileError`, and throws anything else on. */
  absorb(error: unknown): void {
    if (!(error instanceof CompileError)) throw error;
    this.add(error.problem);
  }
}

/** A string with one curly quote, such as `"text”`, makes a mistake wherever the next straight one happens to be. */
function halfCurlyString({ code, span: { source, start } }: Problem): string | undefined {
  if (code !== "syntax" || !/[\u201c\u201d]/.test(source.text)) return undefined;
  for (let line = source.position(start).line; line > 0; line--) {
    const text = source.lineText(line);
    const isOdd = (quotes: RegExp): boolean => text.split(quotes).length % 2 === 0;
    if (isOdd(/"/) && isOdd(/[\u201c\u201d]/)) return `line ${line} has a curly quote: write a straight one`;
  }
}

/** A comment on the line above, such as `# deli-ignore unused-variable`, says that the script means what it says. */
function isExcused(code: string, { source }: Span, line: number): boolean {
  const codes = line > 1 ? /^\s*[#;]+\s*deli-ignore\s(.*)/.exec(source.lineText(line - 1))?.[1] : undefined;
  return codes?.split(/[\s,:]+/).includes(code) ?? false;
}

function locate(severity: Diagnostic["severity"], { code, label, message, span, hint }: Problem): Diagnostic {
  const { line, column } = span.source.place(span.start);
  const end = span.source.place(span.end);
  const place = { file: span.source.name, line, column, endLine: end.line, endColumn: end.column };
  return {
    severity,
    code,
    ...(label && { label }),
    message,
    ...(hint && { hint }),
    ...place,
    source: span.source.lineText(line),
  };
}

export function formatDiagnostic(diagnostic: Diagnostic, colour: boolean): string {
  const { hint, line, column, endLine, endColumn, source } = diagnostic;
  const width = endLine === line ? endColumn - column : source.length;
  return formatReport(
    { ...diagnostic, source: source || undefined, width, notes: hint ? [`hint: ${hint}`] : [] },
    colour,
  );
}
