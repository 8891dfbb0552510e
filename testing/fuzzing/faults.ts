// What must hold of compiling any text at all. Nothing here runs the result.

import { parse } from "acorn";
import type { Compiled } from "../../compiler/compile.ts";
import type { Diagnostic } from "../../compiler/source/diagnostics.ts";
import { JS_START } from "../../compiler/languages/delish/parser/grammar/javascript.ts";
import { compileInMemory, indexInMemory } from "../compiling.ts";
import type { Input } from "./corpus.ts";

export interface Fault {
  kind: "crash" | "invalid JavaScript" | "misplaced diagnostic" | "bad message" | "no result" | "hang";
  /** The same for the same cause, as far as can be told. */
  summary: string;
  detail?: string;
}

export interface Verdict {
  accepted: boolean;
  fault?: Fault;
}

/** JavaScript's own words, and those of Node's permission model. */
const LEAKS = /\[object Object\]|Cannot read properties|is not iterable|Access to this API has been restricted/;

/** The parser's pattern, without its stickiness. */
const HAS_JS = new RegExp(JS_START.source);

/** Compiles the input as `deli compile` does, checks it as `deli check` does, and indexes it as an editor does. */
export async function judge(input: Input): Promise<Verdict> {
  const { text, ...options } = input;
  try {
    const compiled = await compileInMemory(text, { ...options, emit: "code and map" });
    const checked = await compileInMemory(text, { ...options, emit: "nothing" });
    await indexInMemory(text, options);
    const fault = faultInCode(compiled, input) ?? faultInReport(compiled, input) ?? faultInReport(checked, input);
    return { accepted: compiled.output !== undefined, fault };
  } catch (error) {
    const detail = error instanceof Error ? error.stack : undefined;
    const thrower = /^ +at (\S+)/m.exec(detail ?? "")?.[1];
    const summary = error instanceof Error ? `${error.name} in ${thrower}` : `${error?.constructor.name} was thrown`;
    return { accepted: false, fault: { kind: "crash", summary, detail } };
  }
}

function faultInCode({ output }: Compiled, { text, files = {} }: Input): Fault | undefined {
  // What the compiler writes must suit the oldest Node. A script's own `js '…'` may be of any edition.
  const ecmaVersion = [text, ...Object.values(files)].some((each) => HAS_JS.test(each)) ? "latest" : 2023;
  try {
    if (output) parse(output.code, { ecmaVersion, sourceType: "module" });
  } catch (error) {
    const { message, loc } = error as SyntaxError & { loc: { line: number } };
    const summary = message.replace(/ \(\d+:\d+\)$|'.*' /g, "");
    return { kind: "invalid JavaScript", summary, detail: `${message}\n${output!.code.split("\n")[loc.line - 1]}` };
  }
}

function faultInReport({ output, diagnostics }: Compiled, input: Input): Fault | undefined {
  if (diagnostics.some(({ severity }) => severity === "error") === (output !== undefined))
    return { kind: "no result", summary: output ? "both code and an error" : "neither code nor an error" };
  for (const diagnostic of diagnostics) {
    const { code: summary, message, hint = "" } = diagnostic;
    const detail = JSON.stringify(diagnostic);
    if (!isPlaced(diagnostic, input)) return { kind: "misplaced diagnostic", summary, detail };
    const words = `${message} ${hint}`;
    const unset = /\bundefined\b(?! symbol)/.test(words) && !input.text.includes("undefined");
    if (message === "" || unset || LEAKS.test(words)) return { kind: "bad message", summary, detail };
  }
}

function isPlaced({ file, line, column, endLine, endColumn }: Diagnostic, { name, text, files }: Input): boolean {
  const content = file === name ? text : files?.[file];
  if (content === undefined) return false;
  const lines = content.split(content.includes("\n") ? "\n" : "\r");
  const exists = (line: number, column: number): boolean =>
    lines[line - 1] !== undefined &&
    Number.isInteger(column) &&
    column >= 1 &&
    column <= [...lines[line - 1]].length + 1;
  return exists(line, column) && exists(endLine, endColumn) && (endLine - line || endColumn - column) >= 0;
}
