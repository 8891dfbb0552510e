// Functions, and the blocks that are like them.

import {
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
} from "../../../ir/builders.ts";
import type { FunctionDefinition, Node, Parameter, CalleeSet } from "../../../ir/nodes.ts";
import { NEVER, UNDEFINED } from "../../../ir/types.ts";
import { neverCompletes } from "../../../ir/walk.ts";
import type { Statement, StatementOf } from "../syntax.ts";
import * as T from "../types.ts";
import { callable } from "./calls.ts";
import { cast } from "./casts.ts";
import { declarationsIn, implicitDefault, isFlag, mainName } from "./declarations.ts";
import { lowerExpr } from "./expressions.ts";
import { acting, byType, pure, typeOf } from "./library.ts";
import { newVariable, type Declaration, type File, type Frame, type Scope, type Signature } from "./scope.ts";
import { lowerStatements } from "./statements.ts";

export function signatureOf(file: File, body: Statement[]): Signature {
  const declarations = declarationsIn(file, body, "function");
  return {
    definition: definition([], nothing(), { countsDepth: true }),
    positionals: declarations.filter((each) => !isFlag(each)),
    flags: declarations.filter(isFlag),
  };
}

/** A definition that loses to another of its name is lowered too, for its mistakes. */
export function lowerDefinition(scope: Scope, statement: StatementOf<"function">): void {
  const { file } = scope;
  const named =
    file.survey.functions.get(statement.name) === statement ? file.functions.get(statement.name) : undefined;
  const signature = named ?? signatureOf(file, statement.body);
  fill(scope.functionScope(named), signature, statement.body);
  if (named) file.definitions.push(define(named.binding, named.definition, statement.span));
}

export function lowerFunctionMember(scope: Scope, name: string, body: Statement[]): Node {
  const signature = signatureOf(scope.file, body);
  scope.file.callsIndirectly = true;
  fill(scope.functionScope(undefined), signature, body);
  return callable(scope, signature, lambda(signature.definition), scope.linkage.membersNamed(name));
}

export function lowerBlockLiteral(scope: Scope, body: Statement[], functions: CalleeSet): Node {
  const signature = signatureOf(scope.file, body);
  fill(scope.blockScope({ kind: "blockLiteral" }), signature, body);
  return callable(scope, signature, lambda(signature.definition), functions);
}

/** The block of a `defer`, a `trap`, a job or a stage, which takes no arguments. `scope` may give it some all the same. */
export function lowerBlock(
  outer: Scope,
  frame: Frame,
  body: Statement[],
  prepare?: (scope: Scope) => Parameter[],
): FunctionDefinition {
  const scope = outer.blockScope(frame);
  const parameters = prepare?.(scope) ?? [];
  const statements = lowerStatements(scope, body);
  const code = block([...(frame.copies ?? []), ...statements, nothing()], scope.options.declares);
  const { cleanup } = scope.options;
  return definition(parameters, cleanup?.around(code) ?? code, { startedByRuntime: true });
}

function fill(scope: Scope, { definition, positionals, flags }: Signature, body: Statement[]): void {
  const { frame } = scope;
  const at = temporary("at");
  const prologue: Node[] = [];
  // They take effect in the order written, which is not that of the JavaScript parameters.
  const declarations = body.filter((statement) => statement.kind === "declaration");
  const taken = new Map(declarations.map((each) => [each, takeArgument(scope, each, () => read(at), prologue)]));
  definition.parameters = [{ binding: at }, ...[...positionals, ...flags].map((each) => taken.get(each)!)];
  const statements = lowerStatements(
    scope,
    body.filter(({ kind }) => kind !== "declaration"),
  );
  if (!neverCompletes(block(statements))) statements.push(literal(null));
  if (frame.rest) {
    definition.rest = temporary("surplus");
    scope.options.declares.push(frame.rest);
    prologue.push(assign(frame.rest, pure("list", T.ARRAY, read(definition.rest))));
  }
  definition.body = scope.options.cleanup!.around(block([...prologue, ...statements], scope.options.declares));
  if (frame.kind !== "blockLiteral") definition.site = at;
}

/** An argument with no type, and no default but a plain one, is just a JavaScript parameter. */
function takeArgument(scope: Scope, declaration: Declaration, at: () => Node, prologue: Node[]): Parameter {
  const { names, type, span } = declaration;
  const binding = newVariable(mainName(declaration));
  const required = type && !declaration.fallback && !isFlag(declaration);
  const fallback = declaration.fallback
    ? lowerExpr(scope, declaration.fallback)
    : required
      ? undefined
      : implicitDefault(declaration);
  for (const name of names) scope.names.set(name, { binding });
  scope.file.indexer?.argument(scope, declaration);
  const plain = fallback?.kind === "literal" ? fallback : undefined;
  if (plain && !type) return { binding, fallback: plain };

  const given = temporary(`given-${binding.name.replace(/^-+/, "")}`);
  const place = scope.file.hosted ? logical("||", at(), site(span)) : at();
  const filled = plain ? read(given) : orElse(read(given), fallback, names[0], place);
  const converted = type ? cast(scope, type, filled, place, span) : filled;
  const mayBeNone = type && plain?.value === null;
  scope.options.declares.push(binding);
  prologue.push(
    assign(
      binding,
      mayBeNone ? ifElse(operate("===", read(given), literal(null)), literal(null), converted) : converted,
    ),
  );
  return { binding: given, fallback: plain };
}

/** An argument that was left out takes its default, or is missed. */
function orElse(given: Node, fallback: Node | undefined, name: string, at: Node): Node {
  const returnType = ([type, other = NEVER]: number[]): number => (type & ~UNDEFINED) | other;
  return byType("orElse", fallback ? [given, fallback] : [given], returnType, (value, other) => {
    if (!(typeOf(value) & UNDEFINED)) return value;
    return other
      ? ifElse(operate("===", value, nothing()), other, { ...value })
      : acting("required", NEVER, value, literal(name), at);
  });
}
