// Compiles and links one expression at a time, for `eval`, the interactive shell and compile-time macros. Each becomes
// a fragment of JavaScript that finds globals in a table and is in continuation-passing style, so it needs no knowledge
// of the rest of the program.

import * as runtime from "../../../../runtime/index.ts";
import { emitFragment, fragmentConstant, type Fragment } from "../../../emit/fragment.ts";
import * as ir from "../../../ir/builders.ts";
import type { Node } from "../../../ir/nodes.ts";
import { runPasses } from "../../../passes/index.ts";
import type { Span } from "../../../source/source-file.ts";
import type { Builtin } from "../../shared/builtin.ts";
import { builtinValue, callIndirect } from "../codegen/expressions.ts";
import { CodeGenerator, type Lisp } from "../codegen/generator.ts";
import type { Expr, GlobalName } from "../codegen/scope.ts";
import { publicNames } from "../expansion/special-forms.ts";
import { StagingRequired } from "./staged.ts";

export class IncrementalCompiler {
  readonly globals: runtime.Globals;
  /** If set, maps each source line to the JavaScript of the last fragment compiled from it. */
  codeByLine: Map<string, string> | undefined;
  private readonly initialValues = new Map<runtime.Global, unknown>();

  /** Sandboxed code throws `StagingRequired` instead of having an effect or reading an unbound global. */
  constructor(
    readonly lisp: Lisp,
    readonly isSandboxed: boolean,
  ) {
    const { builtins, dialect } = lisp;
    this.globals = new runtime.Globals({
      names: () => publicNames(builtins),
      make: (global) => {
        const builtin = builtins.get(global.name);
        if (!builtin || builtin.internal) return false;
        const staysUnbound = isSandboxed && builtin.variable && builtin.touchesSystem;
        const value = staysUnbound ? undefined : this.evaluate(builtinValue(builtin));
        this.initialValues.set(runtime.predefine(global, value, dialect.documentation(builtin)), value);
        return true;
      },
    });
  }

  /** Whether a built-in's global still has its initial value. */
  isUnchanged(name: string): boolean {
    const global = this.globals.known.get(name);
    return !global || (this.initialValues.has(global) && this.initialValues.get(global) === global.value);
  }

  /** Returns a procedure without parameters that evaluates the expression. */
  compile(expr: Expr): runtime.Procedure {
    const { dialect } = this.lisp;
    const gen = new FragmentGenerator(this);
    const { code, lines } = gen.emit(expr);
    Object.assign(runtime.current.run.listing.lines, Object.fromEntries(lines));
    for (const line of lines.keys()) this.codeByLine?.set(line, code);
    const runtimeModule = (specifier: string): object => (specifier === ir.RUNTIME ? runtime : dialect.runtime);
    return new Function(...runtime.FRAGMENT_PARAMETERS, code)(runtimeModule, gen.constants)() as runtime.Procedure;
  }

  javascriptOf(expr: Expr): string {
    return new FragmentGenerator(this).emit(expr).code;
  }

  /** The expression must not be async. */
  evaluate(expr: Expr): unknown {
    return runtime.drive(cpsCall(this.compile(expr), [], ""));
  }
}

/** Partially applies a procedure, leaving only the continuation for the runtime's trampoline, `drive`, to pass. */
export function cpsCall(procedure: runtime.Procedure, args: unknown[], at: string): runtime.Computation {
  return (k) => (runtime.asCps(procedure) as (...all: unknown[]) => unknown)(k, at, ...args);
}

function requireStaging(): never {
  throw new StagingRequired();
}

class FragmentGenerator extends CodeGenerator {
  /** Objects are passed to the fragment by reference, so they keep their identity. */
  readonly constants: unknown[] = [];

  constructor(private readonly compiler: IncrementalCompiler) {
    super(compiler.lisp);
    this.hasReflection = true;
  }

  emit(expr: Expr): Fragment {
    const { root } = this;
    const main = ir.temporary("main");
    const run = ir.lambda(ir.definition([{ binding: ir.temporary("at") }], expr(this), { firstClass: true }));
    root.declares.push(main);
    root.body.push(ir.define(main, ir.definition([], run)));
    const program = { root, main, exports: [], open: true };
    runPasses(program);
    return emitFragment(program);
  }

  protected objectConstant(value: object): Node {
    const name = "name" in value && typeof value.name === "string" ? value.name : "datum";
    return this.hoist(value, name, () => fragmentConstant(this.constants, value));
  }

  knownFunctionIn(): undefined {
    return undefined;
  }

  globalTable(): Node {
    return this.objectConstant(this.compiler.globals);
  }

  override useBuiltin({ touchesSystem, effect, reflects, compiles }: Builtin, node: Node): Node {
    const isForbidden = this.compiler.isSandboxed && (touchesSystem || effect === "async" || reflects || compiles);
    return isForbidden ? this.abortSandbox() : node;
  }

  private abortSandbox(): Node {
    return callIndirect(this, this.objectConstant(runtime.direct(requireStaging)), [ir.literal("")]);
  }

  private cellOf({ name }: GlobalName): Node {
    return this.objectConstant(this.compiler.globals.declare(name));
  }

  peekGlobal(global: GlobalName): Node {
    return this.readCell(this.cellOf(global));
  }

  readGlobal(global: GlobalName, span: Span): Node {
    const value = this.peekGlobal(global);
    if (!this.compiler.isSandboxed) return this.lisp.dialect.checkBound(value, global.name, this.at(span));
    return ir.ifElse(ir.operate("===", value, ir.nothing()), this.abortSandbox(), this.peekGlobal(global));
  }

  writeGlobal(global: GlobalName, value: Node, _span: Span, doc?: string): Node {
    return this.writeCell(this.cellOf(global), value, doc);
  }
}
