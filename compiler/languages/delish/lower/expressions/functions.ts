// Functions, and the blocks that become JavaScript functions.

import {
  array,
  assign,
  block,
  define,
  definition,
  ifElse,
  lambda,
  literal,
  logical,
  nothing,
  operate,
  read,
  site,
  temporary,
  uncheckedRead,
} from "../../../../ir/builders.ts";
import type { Binding, CalleeSet, FunctionDefinition, Node, Parameter } from "../../../../ir/nodes.ts";
import { ANY, NEVER, UNDEFINED, type Type } from "../../../../ir/types.ts";
import { neverCompletes } from "../../../../ir/walk.ts";
import type { Span } from "../../../../source/source-file.ts";
import { signatureOf, type FunctionSymbol, type Signature } from "../../resolve/symbols.ts";
import type { Block, Declaration, NodeOf } from "../../syntax/nodes.ts";
import {
  checkedType,
  declarationsIn,
  declaredType,
  defaultOf,
  isRequired,
  withoutDeclarations,
} from "../../syntax/queries.ts";
import * as T from "../../types.ts";
import { Cleanup, type Lowerer } from "../lowerer.ts";
import { convert } from "../operations/conversions.ts";
import { byType, impure, pure, typeOf } from "../operations/library.ts";

export function lowerDefinition(cx: Lowerer, statement: NodeOf<"function">): void {
  const symbol = cx.script.functionDefinedBy(statement);
  if (!symbol) return;
  const binding = cx.functionBinding(symbol);
  lowerFunction(cx, statement.body, binding.definition!);
  cx.definitions.push(define(binding, binding.definition!, statement.name.span));
}

/** A function member or a block literal, which joins `functions`. */
export function lowerFunctionValue(cx: Lowerer, body: Block, functions: CalleeSet): Node {
  const lowered = definition([], undefined, { countsDepth: true });
  lowerFunction(cx, body, lowered);
  return callable(cx, signatureOf(body), lowered, lambda(lowered), functions);
}

/** A block with parameters, as a Function. `callback` is its set if it is the FN of `map` or its like. */
export function lowerLambda(cx: Lowerer, body: Block, callback?: CalleeSet): Node {
  const lowered = definition([], undefined, { countsDepth: true });
  lowerFunction(cx, body, lowered);
  const signature = signatureOf(body);
  const count = signature.positionals.length;
  const value = callable(cx, signature, lowered, lambda(lowered), callback ?? cx.linkage.identified);
  if (count === 0) cx.linkage.thunks.members.add(lowered);
  if (callback) return pure("closure", T.FUNCTION, value, literal(count));
  // It may be called from anywhere, so an error's report shows from where.
  lowered.site = lowered.parameters[0].binding;
  return pure("closure", T.FUNCTION, withLimit(cx, body, value), literal(count));
}

/** Makes a function of a `strict` file refuse surplus arguments where the compiler does not see the call. */
export function withLimit({ script }: Lowerer, body: Block, value: Node): Node {
  if (!script.isStrict(body) || script.takesSurplus(body)) return value;
  return pure("takingAtMost", ANY, literal(signatureOf(body).positionals.length), value);
}

export function namedFunctionValue(cx: Lowerer, symbol: FunctionSymbol, functions: CalleeSet, span?: Span): Node {
  const binding = cx.functionBinding(symbol);
  return callable(cx, symbol, binding.definition!, read(binding, span), functions);
}

/** Hands a function to the runtime, which has to be told the spellings of its flags. */
export function callable(
  { linkage }: Lowerer,
  { positionals, flags }: Signature,
  lowered: FunctionDefinition,
  value: Node,
  functions: CalleeSet,
): Node {
  lowered.escapesTo = linkage.stored;
  functions.members.add(lowered);
  if (flags.length === 0) return value;
  const spellings = flags.map(({ names }) => array(names.map(({ text }) => literal(text))));
  return pure("flagged", ANY, value, array(spellings), literal(positionals.length));
}

/** The block of a `defer`, a `trap`, a job, a stage or a parallel loop. */
export function lowerBlock(cx: Lowerer, body: Block, parameters: Parameter[] = []): FunctionDefinition {
  const { frame } = cx.script.scopeOf(body);
  // All the others are tasks, which run their deferred blocks when they end.
  const cleanup = frame.kind === "deferred" ? new Cleanup() : undefined;
  const statements = cx.within({ frame, cleanup }, () => cx.statements(body.statements));
  const copies = frame.copies.map((copy) => assign(cx.bindingOf(copy), uncheckedRead(cx.bindingOf(copy.original!))));
  // A job's value may never be asked for, so a failure in it cannot wait for that.
  const result = cx.script.resultOf(body);
  statements.push(result ? cx.drop(statements.pop()!, result.span) : nothing());
  const code = block([...copies, ...statements], cx.localsOf(body));
  return definition(parameters, cleanup?.around(code) ?? code, { startedByRuntime: true });
}

/** The code at the start of a function that gives its arguments their defaults and types. */
interface Prologue {
  code: Node[];
  declares: Binding[];
}

function lowerFunction(cx: Lowerer, body: Block, lowered: FunctionDefinition): void {
  const { frame } = cx.script.scopeOf(body);
  const { positionals, flags } = signatureOf(body);
  const [at, cleanup] = [temporary("at"), new Cleanup()];
  const prologue: Prologue = { code: [], declares: [] };
  // They take effect in the order written, which is not that of the JavaScript parameters.
  const taken = new Map(declarationsIn(body).map((each) => [each, takeArgument(cx, each, at, prologue)]));
  lowered.parameters = [{ binding: at }, ...[...positionals, ...flags].map((each) => taken.get(each)!)];
  const statements = cx.within({ frame, cleanup }, () => cx.statements(withoutDeclarations(body)));
  if (!cx.script.resultOf(body) && !neverCompletes(block(statements))) statements.push(literal(null));
  const declares = [...prologue.declares, ...cx.localsOf(body)];
  if (frame.rest) {
    lowered.rest = temporary("surplus");
    declares.push(cx.bindingOf(frame.rest));
    prologue.code.push(assign(cx.bindingOf(frame.rest), pure("list", T.ARRAY, read(lowered.rest))));
  }
  lowered.body = cleanup.around(block([...prologue.code, ...statements], declares));
  if (frame.kind !== "blockLiteral") lowered.site = at;
}

export function lowerDefault(cx: Lowerer, declaration: Declaration): Node {
  const value = defaultOf(declaration);
  return value ? cx.expression(value) : literal(null);
}

/** An argument with no type, and at most a constant default, is just a JavaScript parameter. */
function takeArgument(cx: Lowerer, declaration: Declaration, at: Binding, prologue: Prologue): Parameter {
  const [name] = declaration.names;
  const [type, checked] = [declaredType(declaration), checkedType(declaration)];
  const binding = cx.bindingOf(cx.script.variableOf(name));
  const fallback = isRequired(declaration) ? undefined : lowerDefault(cx, declaration);
  const constant = fallback?.kind === "literal" ? fallback : undefined;
  if (constant && !declaration.type) return { binding, fallback: constant };

  const given = temporary(`given-${binding.name.replace(/^-+/, "")}`);
  const callSite = cx.isCalledFromJs ? logical("||", read(at), site(declaration.span)) : read(at);
  let value = constant ? read(given) : orElse(read(given), fallback, name.text, callSite);
  if (type) value = convert(cx.linkage, type, value, callSite, cx.script.isStrict(declaration));
  if (checked) value = checkArgument(checked, value, name.text, callSite);
  if (constant?.value === null) value = ifElse(operate("===", read(given), literal(null)), literal(null), value);
  prologue.declares.push(binding);
  prologue.code.push(assign(binding, value));
  return { binding: given, fallback: constant };
}

function checkArgument(type: "Object" | "Function", value: Node, name: string, at: Node): Node {
  const [check, allowed] =
    type === "Object" ? (["asObject", T.OBJECT | T.ARRAY] as const) : (["asCallable", T.CALLABLE] as const);
  return byType(
    check,
    [value],
    ([given]) => given & allowed,
    (typed) =>
      typeOf(typed) === T.TYPES[type] ? typed : impure(check, ANY, typed, literal(`the argument ${name}`), at),
  );
}

/** An argument that was left out takes its default, and without one raises an error. */
function orElse(given: Node, fallback: Node | undefined, name: string, at: Node): Node {
  const returnType = ([type, other = NEVER]: Type[]): Type => (type & ~UNDEFINED) | other;
  return byType("orElse", fallback ? [given, fallback] : [given], returnType, (value, other) => {
    if (!(typeOf(value) & UNDEFINED)) return value;
    return other
      ? ifElse(operate("===", value, nothing()), other, { ...value })
      : impure("required", NEVER, value, literal(name), at);
  });
}
