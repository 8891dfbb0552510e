// How special forms are declared, and the table of the names that a Lisp predefines.

import type { Node } from "../../../ir/nodes.ts";
import type { Span } from "../../../source/source-file.ts";
import { arityOf, type Arity, type Builtin, type Documented } from "../../shared/builtin.ts";
import type { Expr } from "../codegen/scope.ts";
import type { Form } from "../syntax.ts";

/** One occurrence of a special form. */
export interface FormContext<Expander, Scope> {
  expander: Expander;
  scope: Scope;
  operands: Form[];
  span: Span;
}

/** As for a built-in, a declaration's key is its usage, which also gives the number of operands. */
export interface FormDeclaration<Context> extends Documented {
  expand(cx: Context): Expr;
  aliases?: string[];
  /** Only the library's own code can use it. */
  internal?: boolean;
  /** The language presents it as a macro. */
  isMacro?: boolean;
  /** The built-in file that has to be loaded first. */
  file?: string;
  /** How help shows the operands, if the key cannot express that. */
  operands?: string;
  /** For a form that is also a function: the Lisp source of the function that its name evaluates to. */
  source?: string;
}

export type SpecialForm<Context> = FormDeclaration<Context> & Arity & { name: string; group: string; usage: string };

export function specialForms<Context>(
  group: string,
  declarations: Record<string, FormDeclaration<Context>>,
): SpecialForm<Context>[] {
  return Object.entries(declarations).flatMap(([key, declaration]) => {
    const [first, ...parameters] = key.split(" ");
    return [first, ...(declaration.aliases ?? [])].map((name) => {
      const alias = name === first ? {} : { doc: `Another name for \`${first}\`.`, example: undefined };
      const usage = `(${[name, ...(declaration.operands ? [declaration.operands] : parameters)].join(" ")})`;
      return { ...declaration, ...arityOf(parameters), ...alias, name, group, usage };
    });
  });
}

/** A form for the library's own code, all of whose operands are expressions. */
export function internalForm<Scope>(
  build: (operands: Expr[], span: Span) => Expr,
): FormDeclaration<FormContext<{ expandAll(forms: Form[], scope: Scope): Expr[] }, Scope>> {
  return { expand: (cx) => build(cx.expander.expandAll(cx.operands, cx.scope), cx.span), internal: true, doc: "" };
}

/** Makes a special form a global too, which the script can list and document. Its name evaluates to `value()`. */
export function formAsBuiltin(form: SpecialForm<never>, value: () => Node): Builtin {
  const { name, group, usage, doc, example, internal, file, min, max, source } = form;
  const common = { name, group, usage, doc, example, internal, file, min, max };
  return source
    ? { ...common, fixed: min, source, isEarlyBound: true }
    : { ...common, fixed: 0, variable: true, makeValue: value };
}

export function byName<T extends { name: string }>(entries: T[]): ReadonlyMap<string, T> {
  return new Map(entries.map((entry) => [entry.name, entry]));
}

/** The built-ins or special forms that a script can name. */
export function publicEntries<T extends { internal?: boolean }>(table: ReadonlyMap<string, T>): T[] {
  return [...table.values()].filter(({ internal }) => !internal);
}

export function publicNames(table: ReadonlyMap<string, { name: string; internal?: boolean }>): string[] {
  return publicEntries(table).map(({ name }) => name);
}
