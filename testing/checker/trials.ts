// Checking and running generated programs, in which `«` and `»` enclose statements.

import { Types } from "../../compiler/languages/delish/check/inference/index.ts";
import { Outline } from "../../compiler/languages/delish/check/warnings/outline.ts";
import { operandType } from "../../compiler/languages/delish/check/warnings/wording.ts";
import { analyse } from "../../compiler/languages/delish/index.ts";
import { parseWithIncludes } from "../../compiler/languages/delish/resolve/includes.ts";
import { Script } from "../../compiler/languages/delish/resolve/script.ts";
import type { Node } from "../../compiler/languages/delish/syntax/nodes.ts";
import * as T from "../../compiler/languages/delish/types.ts";
import { loadFrontEnd } from "../../compiler/languages/index.ts";
import type { Compilation } from "../../compiler/languages/shared/front-end.ts";
import { decodeSource } from "../../compiler/source/decode.ts";
import { Diagnostics, type Diagnostic } from "../../compiler/source/diagnostics.ts";
import { Loader } from "../../compiler/source/loader.ts";
import { runBatch } from "../batch.ts";
import { memoryHost } from "../compiling.ts";
import { checkInMemory } from "../warnings.ts";

/** These say that an operation fails whenever it is reached. */
const FAILURES = ["impossible-cast", "impossible-operation", "undefined-name", "wrong-arguments"];
/** These are meant to refuse code that runs. */
const TRAPS = ["impossible-comparison", "no-value", "truth-as-value"];

export function plain(program: string): string {
  return program.replace(/[«»]/g, "");
}

/** An Array that happens to be empty is an Object too, but using one so is refused as a trap. */
const ARRAY_AS_OBJECT =
  /^an Array (?:has no member `(?:has|get|keys|values)`|cannot be spread)|of Object\.\S+ cannot be an Array/;

/** `1?.upper` is None, and is refused as a trap. */
export function claimsFailure({ code, message, source, endColumn }: Diagnostic): boolean {
  if (ARRAY_AS_OBJECT.test(message)) return false;
  return FAILURES.includes(code) && !/\?\.[\w-]+$/.test(source.slice(0, endColumn - 1));
}

/** The errors, and without `strict` the warnings that would be errors for the same reason. */
export async function refusalsOf(program: string): Promise<Diagnostic[]> {
  return (await checkInMemory(plain(program))).filter((each) => each.severity === "error" || claimsFailure(each));
}

export interface Run {
  stdout: string;
  /** The message that it ended with, unless it ran cleanly. */
  failure?: string;
  /** Whether the innermost statement around a finding was started. */
  reached(finding: Diagnostic): boolean;
}

/** Runs the programs whatever the checker finds. */
export async function runAll(programs: string[]): Promise<Run[]> {
  const ignore = `# deli-ignore ${[...FAILURES, ...TRAPS].join(" ")}\n`;
  const texts = programs.map((program) =>
    plain(program.replace(/«/g, (_, offset) => `out "reached ${offset}"; `)).replace(/^/gm, ignore),
  );
  const ended = texts.length > 0 ? await runBatch(texts.map((text) => ({ text }))) : [];
  return ended.map(({ stdout, stderr, status }, index) => ({
    stdout,
    failure: status === 0 ? undefined : stderr.split("\n")[0].replace(/^.*?error: /, ""),
    reached: (finding) => stdout.includes(`reached ${statementAround(programs[index], finding)}\n`),
  }));
}

/** The offset of its `«`. */
function statementAround(program: string, finding: Diagnostic): number | undefined {
  const open: number[] = [];
  let [line, column] = [1, 1];
  for (let offset = 0; offset < program.length; offset++) {
    if (program[offset] === "«") open.push(offset);
    else if (program[offset] === "»") open.pop();
    else if (line === finding.line && column === finding.column) break;
    else [line, column] = program[offset] === "\n" ? [line + 1, 1] : [line, column + 1];
  }
  return open.at(-1);
}

/**
 * Whether inference gives each expression one type. A mutant can mix the items of an Array or the arms of an `if`, and
 * the checker is silent about what is only ever None. The operands of `type` and `??` may be anything.
 */
export async function hasKnownTypes(program: string): Promise<boolean> {
  const script = await analysed(plain(program));
  const [types, outline] = [new Types([script], false), new Outline(script)];
  const free = new Set<Node>([
    ...outline.all("call").flatMap(({ name, args }) => (name.text === "type" ? args : [])),
    ...outline.all("coalesce").map(({ first }) => first),
  ]);
  return outline.nodes.every((node) => {
    if (node.kind === "group" && free.has(node)) free.add(node.value);
    return free.has(node) || (T.typeNames(types.of(node)).length <= 1 && operandType(types, node) === types.of(node));
  });
}

function analysed(text: string): Promise<Script> {
  const [host, source] = [memoryHost(), decodeSource("main.deli", "/main.deli", text)];
  const compilation: Compilation = {
    host,
    loader: new Loader(host, source),
    diagnostics: new Diagnostics(),
    root: { kind: "block", declares: [], body: [] },
    loadFrontEnd,
    nameOf: ({ name }) => name,
  };
  const script = new Script(parseWithIncludes(source, compilation)!, "script");
  return analyse({ compilation, scripts: [], modules: new Map() }, [source], script);
}
