// Tells an editor's index where a script defines and uses its names.

import { textOf, type Span } from "../../../source/source-file.ts";
import { commentBefore, type Definition, type ScriptSymbol, type SymbolIndex } from "../../../source/symbol-index.ts";
import { MEMBERS, membersNamed } from "../builtins/index.ts";
import type { Script } from "../resolve/script.ts";
import { isBuiltin, type Frame, type Variable } from "../resolve/symbols.ts";
import type { Argument, Block, Declaration, Expr, Name, Node, NodeOf } from "../syntax/nodes.ts";
import { declarationsIn, isFlag, loopVariablesOf, mainName, namesIn } from "../syntax/queries.ts";
import { forEachOperand } from "../syntax/walk.ts";
import * as T from "../types.ts";
import { Types } from "./inference/index.ts";
import { originOf } from "./inference/inferrer.ts";
import { OPAQUE, type Value } from "./inference/values.ts";
import { indexOfFlag } from "./rules/arguments.ts";
import { ownerType } from "./rules/members.ts";

/** With more alternatives than this, a type says nothing. */
const MAX_ALTERNATIVES = 3;

export function indexScripts(scripts: Script[], index: SymbolIndex): void {
  const types = new Types(scripts, true);
  for (const script of scripts) {
    const indexer = new Indexer(index, script, types);
    const members: NodeOf<"member">[] = [];
    const visit = (node: Node, outer: Frame): void => {
      if (node.kind === "function" && !script.functionDefinedBy(node)) return;
      const frame = (node.kind === "block" && script.scopes.get(node)?.frame) || outer;
      forEachOperand(node, (operand) => visit(operand, frame));
      indexer.visit(node, frame);
      if (node.kind === "member") members.push(node);
    };
    visit(script.body, script.scopeOf(script.body).frame);
    // A key may be defined below its use.
    for (const member of members) indexer.useMember(member);
  }
  for (const { file } of scripts) for (const [span, included] of file.includes) index.link(span, included);
}

class Indexer {
  constructor(
    private readonly index: SymbolIndex,
    private readonly script: Script,
    private readonly types: Types,
  ) {}

  visit(node: Node, frame: Frame): void {
    switch (node.kind) {
      case "variable":
        return void (this.script.isKnownVariable(node.name) && this.symbolOf(node.name)?.uses.push(node.span));
      case "flag":
      case "arg":
      case "flagArgument":
        return void this.symbolOf(node.name)?.uses.push(node.name.span);
      case "call":
        return this.useFunction(node.name, node.args);
      case "functionName":
        return this.useFunction(node.name, []);
      case "block":
        return node.statements.forEach((each) => each.kind === "function" && this.defineFunction(each));
      case "declaration":
        return this.defineArgument(node, frame);
      case "local":
        return this.defineKeys(this.defineLocal(node), node.value);
      case "env":
        return void this.assign(node.name, node.span, frame, { assignment: undefined });
      case "import":
        return this.defineModule(node, frame);
      case "for":
        return loopVariablesOf(node).forEach((name) => this.defineBlockVariable(name, node.body, frame));
      case "destructuring":
        for (const name of namesIn(node.pattern)) {
          if (node.isLocal) this.defineLocal({ name, span: node.span });
          else this.assign(name, node.span, frame);
        }
        return;
      case "try":
        return node.name && this.defineBlockVariable(node.name, node.handler, frame);
      case "assignment": {
        if (node.place) return this.assignMember(node.place, node.span);
        const symbol = this.assign(node.name, node.span, frame);
        if (symbol && node.isExported) this.exports.set(node.name.text.slice(1), symbol);
        return this.defineKeys(symbol, node.value);
      }
    }
  }

  useMember({ target, key }: NodeOf<"member">): void {
    if (key.kind !== "name") return;
    const type = this.types.of(target);
    const builtins = membersNamed(key.text).filter((builtin) => !type || type & ownerType(builtin));
    const own = this.ownerOf(target)?.members.get(key.text);
    const symbol = own ?? (builtins.length > 0 ? this.index.builtin(...builtins.map(({ name }) => name)) : undefined);
    symbol?.uses.push(key.span);
  }

  private get exports(): Map<string, ScriptSymbol> {
    return this.index.exportsOf(this.script.file.source);
  }

  /** A loop's own variable is the global of its name, to the script's author. */
  private identityOf(variable: Variable): Variable {
    const origin = originOf(variable);
    return (origin.kind === "loop" && this.script.globals.get(origin.name)) || origin;
  }

  private symbolOf(name: Name): ScriptSymbol | undefined {
    const variable = this.script.variables.get(name);
    return variable && this.index.symbolFor(this.identityOf(variable));
  }

  /** The symbol of a name that is being given a value, with its type. */
  private typedSymbolOf(name: Name): ScriptSymbol | undefined {
    const symbol = this.symbolOf(name);
    if (symbol) describeType(symbol, this.types.ofVariable(this.script.variableOf(name)));
    return symbol;
  }

  /** What a variable or a chain of names is. */
  private ownerOf(expr: Expr): ScriptSymbol | undefined {
    if (expr.kind === "variable") return this.symbolOf(expr.name);
    if (expr.kind !== "member" || expr.key.kind !== "name") return undefined;
    return this.ownerOf(expr.target)?.members.get(expr.key.text);
  }

  private useFunction(name: Name, args: Argument[]): void {
    const callee = this.script.calleeNamed(name.text);
    if (!callee) return;
    if (isBuiltin(callee)) return void this.index.builtin(callee.name).uses.push(name.span);
    this.index.symbolFor(callee).uses.push(name.span);
    for (const arg of args) {
      const flag = arg.kind === "flagArgument" && callee.flags[indexOfFlag(callee, arg.name.text)];
      if (flag) this.symbolOf(flag.names[0])?.uses.push(arg.name.span);
    }
  }

  private defineFunction(statement: NodeOf<"function">): void {
    const { name, span, body } = statement;
    const callee = this.script.functions.get(name.text);
    if (!callee) return;
    const symbol = Object.assign(this.index.symbolFor(callee), { script: this.script.file.source });
    if (callee.statement !== statement) return void symbol.uses.push(name.span);
    const parameters = declarationsIn(body);
    const described = parameters.flatMap((each) => (each.doc ? `- \`${mainName(each)}\`: ${each.doc}` : []));
    symbol.definitions.push({
      name: name.text,
      kind: "function",
      span: name.span,
      extent: span.source.span(name.span.start, body.span.end),
      usage: [name.text, ...parameters.map(usageOf)].join(" "),
      doc: [statement.doc ?? commentBefore(span, "#"), described.join("\n")].filter(Boolean).join("\n\n"),
    });
    if (!this.script.survey.hasExports || statement.isExported) this.exports.set(name.text, symbol);
  }

  private defineArgument(declaration: Declaration, frame: Frame): void {
    const { names, span: extent, doc } = declaration;
    const symbol = this.typedSymbolOf(names[0]);
    if (!symbol) return;
    const isGlobal = frame.kind === "script" || frame.kind === "library";
    if (isGlobal) symbol.script = this.script.file.source;
    const visible = isGlobal ? undefined : this.restOfScope(names[0], extent);
    // A block's bare parameter says less than its inferred type.
    const usage = textOf(extent) === names[0].text ? undefined : textOf(extent);
    const kind = isFlag(declaration) ? "flag" : "parameter";
    for (const { text, span } of names)
      symbol.definitions.push({ name: text, kind, span, extent, visible, usage, doc });
  }

  private defineLocal({ name, span: extent }: { name: Name; span: Span }): ScriptSymbol | undefined {
    const symbol = this.typedSymbolOf(name);
    const [visible, doc] = [this.restOfScope(name, extent), commentBefore(extent, "#")];
    symbol?.definitions.push({ name: name.text, kind: "variable", span: name.span, extent, visible, doc });
    return symbol;
  }

  /** The variable of a `for` or a `catch`. */
  private defineBlockVariable(name: Name, body: Block, frame: Frame): void {
    const variable = this.script.variables.get(name);
    if (variable?.scope?.block !== body) return void this.assign(name, name.span, frame);
    const assignment = variable.kind === "loop" ? "in a function" : undefined;
    const definition = { name: name.text, kind: "variable", span: name.span, visible: body.span, assignment } as const;
    this.typedSymbolOf(name)!.definitions.push(definition);
  }

  private defineModule(statement: NodeOf<"import">, frame: Frame): void {
    const { name, file, span } = statement;
    const symbol = this.assign(name, span, frame, { kind: "module", usage: textOf(span), assignment: undefined });
    const source = this.script.imports.get(statement)?.source;
    if (!source) return;
    this.index.link(file.span, source);
    for (const [member, exported] of this.index.exportsOf(source)) symbol?.members.set(member, exported);
  }

  /** Assigning defines a global, but is a use of anything else. */
  private assign(name: Name, extent: Span, frame: Frame, more: Partial<Definition> = {}): ScriptSymbol | undefined {
    const symbol = this.typedSymbolOf(name);
    if (!symbol) return undefined;
    const { kind } = this.script.variableOf(name);
    if (kind === "own") {
      const visible = this.script.variableOf(name).scope!.block.span;
      symbol.definitions.push({
        name: name.text,
        kind: "variable",
        span: name.span,
        extent,
        visible,
        assignment: "in a function",
      });
      return symbol;
    }
    if (kind !== "global" && kind !== "environment") return (symbol.uses.push(name.span), symbol);
    const assignment = frame.kind === "function" ? "in a function" : "at the top level";
    const doc = commentBefore(extent, "#");
    symbol.script = this.script.file.source;
    symbol.definitions.push({ name: name.text, kind: "variable", span: name.span, extent, assignment, doc, ...more });
    return symbol;
  }

  private defineKeys(owner: ScriptSymbol | undefined, value: Node | undefined): void {
    if (!owner || value?.kind !== "object") return;
    for (const pair of value.pairs)
      if (pair.kind === "pair" && pair.key.kind === "name")
        this.defineKeys(this.defineKey(owner, pair.key, pair.span), pair.value);
  }

  private assignMember({ target, key }: NodeOf<"member" | "index">, extent: Span): void {
    const holderOf = (expr: Expr): ScriptSymbol | undefined => {
      if (expr.kind !== "member" || expr.key.kind !== "name") return this.ownerOf(expr);
      const owner = holderOf(expr.target);
      return owner && this.index.member(owner, expr.key.text);
    };
    const owner = holderOf(target);
    if (owner && key.kind === "name") this.defineKey(owner, key, extent);
  }

  private defineKey(owner: ScriptSymbol, { text, span }: Name, extent: Span): ScriptSymbol {
    const symbol = this.index.member(owner, text);
    const doc = commentBefore(extent, "#");
    symbol.definitions.push({ name: text, kind: "member", span, assignment: "at the top level", doc });
    return symbol;
  }

  /** From the statement that declares a local to the end of the local's scope. */
  private restOfScope(name: Name, { source, end }: Span): Span {
    const block = this.script.variables.get(name)?.scope?.block.span;
    return source.span(end, block?.source === source ? block.end : source.text.length);
  }
}

function usageOf(declaration: Declaration): string {
  const { type, fallback } = declaration;
  const written = `${mainName(declaration)}${type ? `:${type.text}` : ""}`;
  return isFlag(declaration) || fallback ? `[${written}]` : written;
}

function describeType(symbol: ScriptSymbol, { kinds, shapes }: Value): void {
  // `[]` is an Object too, but is called one only once it has a key.
  const hasKeys = shapes.some((shape) => shape === OPAQUE || shape.keyed.value.kinds);
  const type = kinds & T.ARRAY && !hasKeys ? kinds & ~T.OBJECT : kinds;
  const names = T.typeNames(type);
  if (names.length === 0 || names.length > MAX_ALTERNATIVES || names.join() === "None") return;
  symbol.type = names.join(" or ");
  symbol.builtinMembers = MEMBERS.filter((builtin) => type & ownerType(builtin)).map(({ name }) => name);
}
