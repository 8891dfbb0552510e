// Code that is compiled and run a piece at a time: by `eval`, by the interactive shell, and by the compiler for macros.
// Its globals are found in a table, and it takes the resumable form, which needs no knowledge of the whole program.

import * as runtime from "../../../../runtime/index.ts";
import { emitFragment, FRAGMENT_PARAMETERS, type Fragment } from "../../../emit/fragment.ts";
import {
  apply,
  define,
  definition,
  ifElse,
  lambda,
  literal,
  nativeMember,
  operate,
  RUNTIME,
  sharedPrimitive,
  temporary,
} from "../../../ir/builders.ts";
import type { Node } from "../../../ir/nodes.ts";
import { runPasses } from "../../../passes/index.ts";
import type { Span } from "../../../source/source-file.ts";
import type { Builtin } from "../../shared/builtin.ts";
import { builtinValue, callValue } from "../codegen/expressions.ts";
import type { Code, GlobalName } from "../codegen/scope.ts";
import { Target, type Dialect } from "../codegen/generator.ts";

/** What a language gives those that run its code in pieces. */
export interface Implementation {
  name: string;
  dialect: Dialect;
  /** Its module of the runtime. */
  library: object;
  builtins: ReadonlyMap<string, Builtin>;
  /** What the language's own help says of a built-in. */
  documentation(builtin: Builtin): string;
}

/** A sandbox has been asked for something that only the running program has. No script can catch it. */
export class NeedsRunTime extends runtime.Cancellation {
  constructor() {
    super("exit", 1);
  }
}

function refuse(): never {
  throw new NeedsRunTime();
}

export class Pieces {
  readonly globals: runtime.Globals;
  codeByLine: Map<string, string> | undefined;
  private readonly originals = new Map<runtime.Global, unknown>();

  /** In a `sandbox`, code cannot reach the world outside or see a global that has no value yet. */
  constructor(
    private readonly implementation: Implementation,
    readonly sandbox: boolean,
  ) {
    const { builtins } = implementation;
    this.globals = new runtime.Globals({
      names: () => [...builtins.values()].filter(({ internal }) => !internal).map(({ name }) => name),
      make: (global) => {
        const builtin = builtins.get(global.name);
        if (!builtin || builtin.internal) return false;
        const unknown = sandbox && builtin.variable && builtin.outside;
        const value = unknown ? undefined : this.evaluate(builtinValue(builtin));
        this.originals.set(runtime.predefine(global, value, implementation.documentation(builtin)), value);
        return true;
      },
    });
  }

  /** Whether a built-in's global still has its first value. */
  isUnchanged(name: string): boolean {
    const global = this.globals.known.get(name);
    return !global || (this.originals.has(global) && this.originals.get(global) === global.value);
  }

  /** Gives a function without parameters that runs the code. */
  compile(code: Code): runtime.Procedure {
    const target = new Piece(this, this.implementation.dialect);
    const { code: text, lines } = target.emit(code);
    Object.assign(runtime.current.run.listing.lines, Object.fromEntries(lines));
    for (const line of lines.keys()) this.codeByLine?.set(line, text);
    const modules = { [RUNTIME]: runtime, [`${RUNTIME}/${this.implementation.name}`]: this.implementation.library };
    return new Function(...FRAGMENT_PARAMETERS, text)(modules, target.constants)() as runtime.Procedure;
  }

  textOf(code: Code): string {
    return new Piece(this, this.implementation.dialect).emit(code).code;
  }

  /** For code that does not wait. */
  evaluate(code: Code): unknown {
    return runtime.drive(starting(this.compile(code), [], ""));
  }
}

/** What the runtime's driver needs in order to call a function. */
export function starting(procedure: runtime.Procedure, args: unknown[], at: string): (k: runtime.Next) => unknown {
  return (k) => (runtime.resumable(procedure) as (...all: unknown[]) => unknown)(k, at, ...args);
}

class Piece extends Target {
  readonly constants: unknown[] = [];

  constructor(
    private readonly pieces: Pieces,
    dialect: Dialect,
  ) {
    super(dialect, { kind: "block", declares: [], body: [] });
    this.documented = true;
  }

  emit(code: Code): Fragment {
    const { root } = this;
    const main = temporary("main");
    const run = lambda(definition([{ binding: temporary("at") }], code(this), { firstClass: true }));
    root.declares.push(main);
    root.body.push(define(main, definition([], run)));
    const program = { root, main, exports: [], open: true };
    runPasses(program);
    return emitFragment(program);
  }

  protected override object(value: object): Node {
    const name = "name" in value && typeof value.name === "string" ? value.name : "datum";
    return this.helper(value, name, () => nativeMember(FRAGMENT_PARAMETERS[1], this.constants.push(value) - 1));
  }

  globals(): Node {
    return this.object(this.pieces.globals);
  }

  override admit(builtin: Builtin, call: Node): Node {
    const { outside, effect, reflects, compiles } = builtin;
    const refused = this.pieces.sandbox && (outside || effect === "async" || reflects || compiles);
    return refused ? this.refusal() : call;
  }

  private refusal(): Node {
    return callValue(this, this.object(runtime.direct(refuse)), [literal("")]);
  }

  calleeIn(): undefined {
    return undefined;
  }

  peekGlobal({ name }: GlobalName): Node {
    return apply(sharedPrimitive("globalValue", "pure"), [this.object(this.pieces.globals.declare(name))]);
  }

  readGlobal(global: GlobalName, span: Span): Node {
    const value = (): Node => this.peekGlobal(global);
    if (!this.pieces.sandbox) return this.dialect.unbound(value(), global.name, this.at(span));
    return ifElse(operate("===", value(), literal(undefined)), this.refusal(), value());
  }

  writeGlobal({ name }: GlobalName, value: Node, _span: Span, doc?: string): Node {
    const cell = this.object(this.pieces.globals.declare(name));
    return apply(sharedPrimitive("setGlobal", "impure"), [
      doc === undefined ? cell : apply(sharedPrimitive("documentGlobal", "pure"), [cell, literal(doc)]),
      value,
    ]);
  }
}
