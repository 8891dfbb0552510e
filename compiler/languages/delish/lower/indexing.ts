// Telling the index what lowering has found out about a script's names.

import type { Binding, Node } from "../../../ir/nodes.ts";
import type { TypeVariable, Type } from "../../../ir/types.ts";
import { commentBefore, type Definition, type SymbolIndex, type ScriptSymbol } from "../../../source/symbol-index.ts";
import { textOf, type SourceFile, type Span } from "../../../source/source-file.ts";
import type { Builtin } from "../builtins/builtin.ts";
import { MEMBERS, membersNamed } from "../builtins/index.ts";
import { placeOf } from "../places.ts";
import type { Expr, ExprOf, Key, Statement, StatementOf } from "../syntax.ts";
import * as T from "../types.ts";
import { isFlag, mainName } from "./declarations.ts";
import type { Declaration, File, NamedFunction, Scope } from "./scope.ts";
import { bindingOf } from "./variables.ts";

/** With more alternatives than this, a type says nothing. */
const MAX_ALTERNATIVES = 3;

export class Indexer {
  /** The block around each statement, and around each block's span. */
  private readonly around = new Map<object, Span>();

  constructor(
    private readonly index: SymbolIndex,
    private readonly script: SourceFile,
  ) {
    const outermost: Span[] = [];
    for (const [body, block] of index.blocks) {
      for (const statement of body) this.around.set(statement, block);
      const isInside = (inner?: Span): boolean => inner?.source === block.source && inner.start > block.start;
      while (isInside(outermost.at(-1))) this.around.set(outermost.pop()!, block);
      outermost.push(block);
    }
  }

  /** Call this once the statement has been lowered. */
  statement(scope: Scope, statement: Statement): void {
    const { span } = statement;
    switch (statement.kind) {
      case "function":
        return this.defineFunction(scope.file, statement);
      case "local":
        return this.noteKeys(this.defineLocal(scope, statement), statement.value);
      case "env":
        return void this.assign(scope, statement.name, span, { assignment: undefined });
      case "import":
        return this.defineModule(scope, statement);
      case "assignment": {
        const { name, keys, value, exported } = statement;
        if (keys.length > 0) return this.assignMember(this.variable(scope, name), keys, span);
        const thing = this.assign(scope, name, span);
        if (exported) this.index.exportsOf(this.script).set(name.slice(1), thing);
        return this.noteKeys(thing, value);
      }
    }
  }

  /** Call this before the expression is lowered. */
  expression(scope: Scope, expr: Expr): void {
    const flag = expr.kind === "flag" || expr.kind === "arg" ? scope.find(expr.spelling) : undefined;
    if (flag) this.index.symbolFor(flag.binding).uses.push(expr.span);
  }

  read(scope: Scope, name: string, span: Span): void {
    this.variable(scope, name).uses.push(span);
  }

  call(callee: NamedFunction | Builtin, { name, args, span }: ExprOf<"call">): void {
    const place = span.source.span(span.start, span.start + name.length);
    if (!("binding" in callee)) return void this.index.builtin(callee.name).uses.push(place);
    this.index.symbolFor(callee.binding).uses.push(place);
    for (const arg of args) {
      if (arg.kind !== "flagArgument") continue;
      const flag = callee.flags.find(({ names }) => names.includes(arg.spelling));
      if (flag) this.index.symbolFor(flag).uses.push(placeOf(arg.spelling, arg.span));
    }
  }

  member(scope: Scope, { target, key }: ExprOf<"member">, value: Node): void {
    if (key.kind !== "name") return;
    const owner = this.ownerOf(scope, target);
    this.index.pending.push(() => {
      const named = membersNamed(key.name);
      const fitting = named.filter((builtin) => value.type! & T.TYPES[builtin.owner!]);
      const builtins = (value.type ? fitting : named).map(({ name }) => name);
      const thing = owner()?.members.get(key.name) ?? (builtins.length > 0 && this.index.builtin(...builtins));
      if (thing) thing.uses.push(key.span);
    });
  }

  /** An `arg`, whose names are in `scope`. */
  argument(scope: Scope, declaration: Declaration): void {
    const { names, span, doc } = declaration;
    const identity = this.cellOf(scope, names[0]);
    const isLocal = scope.find(names[0]) !== undefined && !scope.options.outermost;
    const thing = this.typed(identity);
    if (!isLocal) thing.script = this.script;
    for (const name of names) {
      const kind = isFlag(declaration) ? "flag" : "parameter";
      const visible = isLocal ? this.restOfBlock(declaration, 0) : undefined;
      thing.definitions.push({
        name,
        kind,
        span: placeOf(name, span),
        extent: span,
        visible,
        usage: textOf(span),
        doc,
      });
    }
    // A call that stands above the function has known the flag only by its declaration.
    if (isFlag(declaration)) this.index.unite(declaration, identity);
  }

  /** The variable of a `for` or a `catch`, which is in `scope`. */
  blockVariable(scope: Scope, name: string, statement: Span, body: Statement[]): void {
    const visible = this.index.blocks.get(body)!;
    const head = statement.source.text.slice(statement.start, visible.start);
    const keyword = head.search(/\bcatch[ \t]*\S+[ \t]*$/);
    const span = placeOf(name, { ...statement, start: statement.start + Math.max(keyword, 0) });
    const local = scope.names.get(name);
    if (!local) return void this.assign(scope, name, span);
    this.typed(local.binding).definitions.push({
      name,
      kind: "variable",
      span,
      visible,
      assignment: local.global ? "in a function" : undefined,
    });
  }

  /** Notes that a variable of the compiler's own stands for `original`. */
  standsFor(binding: Binding, original: Binding): void {
    this.index.unite(binding, original);
  }

  private cellOf(scope: Scope, name: string): TypeVariable {
    return bindingOf(scope, name) ?? scope.file.environmentCell(name);
  }

  private variable(scope: Scope, name: string): ScriptSymbol {
    return this.index.symbolFor(this.cellOf(scope, name));
  }

  /** What a variable or a chain of names is, once all the definitions are known. */
  private ownerOf(scope: Scope, expr: Expr): () => ScriptSymbol | undefined {
    if (expr.kind === "variable") {
      const cell = this.cellOf(scope, expr.name);
      return () => this.index.symbolFor(cell);
    }
    if (expr.kind !== "member" || expr.key.kind !== "name") return () => undefined;
    const [outer, { name }] = [this.ownerOf(scope, expr.target), expr.key];
    return () => outer()?.members.get(name);
  }

  private typed(cell: TypeVariable): ScriptSymbol {
    this.index.pending.push(() => describeType(this.index.symbolFor(cell), cell.type));
    return this.index.symbolFor(cell);
  }

  private assign(scope: Scope, name: string, extent: Span, more: Partial<Definition> = {}): ScriptSymbol {
    const thing = this.typed(this.cellOf(scope, name));
    const span = placeOf(name, extent);
    if (scope.find(name) || name === "$@") return (thing.uses.push(span), thing);
    const assignment = scope.frame.kind === "function" ? "in a function" : "at the top level";
    thing.script = this.script;
    thing.definitions.push({
      name,
      kind: "variable",
      span,
      extent,
      assignment,
      doc: commentBefore(extent, "#"),
      ...more,
    });
    return thing;
  }

  private defineLocal(scope: Scope, statement: StatementOf<"local">): ScriptSymbol {
    const { name, span: extent } = statement;
    const thing = this.typed(this.cellOf(scope, name));
    const [span, visible] = [placeOf(name, extent), this.restOfBlock(statement, scope.branches)];
    thing.definitions.push({ name, kind: "variable", span, extent, visible, doc: commentBefore(extent, "#") });
    return thing;
  }

  private defineFunction(file: File, statement: StatementOf<"function">): void {
    const { name, span, body } = statement;
    const named = file.functions.get(name);
    if (!named) return;
    const thing = Object.assign(this.index.symbolFor(named.binding), { script: this.script });
    if (file.survey.functions.get(name) !== statement) return void thing.uses.push(span);
    const parameters = body.filter((each) => each.kind === "declaration");
    const described = parameters.flatMap((each) => (each.doc ? `- \`${mainName(each)}\`: ${each.doc}` : []));
    thing.definitions.push({
      name,
      kind: "function",
      span,
      extent: span.source.span(span.start, this.index.blocks.get(body)!.end),
      usage: [name, ...parameters.map(usageOf)].join(" "),
      doc: [statement.doc ?? commentBefore(span, "#"), described.join("\n")].filter(Boolean).join("\n\n"),
    });
    if (!file.survey.hasExports || statement.exported) this.index.exportsOf(this.script).set(name, thing);
  }

  private defineModule(scope: Scope, statement: StatementOf<"import">): void {
    const { name, span: whole } = statement;
    const span = whole.source.span(whole.end - name.length, whole.end);
    const thing = this.assign(scope, name, whole, {
      kind: "module",
      span,
      usage: textOf(whole),
      assignment: undefined,
    });
    const { file } = this.index.symbolFor(statement);
    for (const [member, exported] of file ? this.index.exportsOf(file) : []) thing.members.set(member, exported);
  }

  /** An `import` has found its file. */
  imports(statement: StatementOf<"import">, file: SourceFile): void {
    const { source, start } = statement.span;
    const [, keyword = "", specifier = ""] = /^(import\s*)(.*?)\s*as\s*\S+$/.exec(textOf(statement.span)) ?? [];
    this.index.symbolFor(statement).file = file;
    this.index.link(source.span(start + keyword.length, start + keyword.length + specifier.length), file);
  }

  private noteKeys(owner: ScriptSymbol, value: Expr | undefined): void {
    if (value?.kind !== "object") return;
    for (const { key, value: item } of value.pairs) {
      if (key.kind !== "name") continue;
      const thing = this.defineKey(owner, key, key.span.source.span(key.span.start, item.span.end));
      if (item.kind === "object") this.noteKeys(thing, item);
    }
  }

  private assignMember(variable: ScriptSymbol, keys: Key[], extent: Span): void {
    let owner = variable;
    for (const key of keys) {
      if (key.kind !== "name") return;
      owner = key === keys.at(-1) ? this.defineKey(owner, key, extent) : this.index.member(owner, key.name);
    }
  }

  private defineKey(owner: ScriptSymbol, { name, span }: Key & { kind: "name" }, extent: Span): ScriptSymbol {
    const thing = this.index.member(owner, name);
    thing.definitions.push({
      name,
      kind: "member",
      span,
      assignment: "at the top level",
      doc: commentBefore(extent, "#"),
    });
    return thing;
  }

  /** From a statement to the end of its block. The locals of an `if` or a `try` outlast that many `branches`. */
  private restOfBlock(statement: Statement, branches: number): Span {
    const { source, end } = statement.span;
    let block = this.around.get(statement);
    for (let left = branches; block && left > 0; left--) block = this.around.get(block);
    return source.span(end, block?.source === source ? block.end : source.text.length);
  }
}

function usageOf(declaration: Declaration): string {
  const { type, fallback } = declaration;
  const written = `${mainName(declaration)}${type ? `:${type}` : ""}`;
  return isFlag(declaration) || fallback ? `[${written}]` : written;
}

function describeType(thing: ScriptSymbol, type: Type): void {
  const names = T.typeNames(type);
  if (names.length === 0 || names.length > MAX_ALTERNATIVES || names.join() === "None") return;
  thing.type = names.join(" or ");
  thing.builtinMembers = MEMBERS.filter(({ owner }) => names.includes(owner!)).map(({ name }) => name);
}
