// Globals, namespaces, and what runs while a script is compiled.

import { symbol } from "../../../../runtime/index.ts";
import { keyword, Keyword, qualify, SloshReader, stringOf } from "../../../../runtime/languages/slosh/index.ts";
import { throwCompileError } from "../../../source/diagnostics.ts";
import { apply, block, literal, sharedPrimitive } from "../../../ir/builders.ts";
import { checkForCycle } from "../../../source/loader.ts";
import type { SourceFile } from "../../../source/source-file.ts";
import * as c from "../../lisp/codegen/expressions.ts";
import { specials } from "../../lisp/expansion/expander.ts";
import { expansionAt, formsOf, type Form } from "../../lisp/syntax.ts";
import type { Code } from "../../lisp/codegen/scope.ts";
import type { SloshExpander, SloshUse } from "../expander.ts";
import type { SloshScope } from "../scope.ts";

export const BUILT_IN_FILES = ["core.slosh", "iterator.slosh", "test.slosh", "sh-color.slosh"];

export function readForms(source: SourceFile): Generator<Form> {
  return formsOf(new SloshReader(source.text, source), source);
}

function documenting(name: string, doc: string): Code {
  return (target) => {
    if (!target.documented) return literal(null);
    const global = apply(sharedPrimitive("declareGlobal", "pure"), [target.globals(), literal(name)]);
    return block([apply(sharedPrimitive("documentGlobal", "impure"), [global, literal(doc)]), literal(null)]);
  };
}

function expandDef({ expander, operands: [target, form], scope, span }: SloshUse): Code {
  const name = qualify(expander.namespace, expander.symbolIn(target, "the name").name);
  const { doc } = expander;
  expander.doc = undefined;
  expander.declared.add(name);
  const global = expander.global(name);
  const describe = expander.indexer?.define(global, target, span, doc);
  if (!form) return doc === undefined ? c.constant(null) : documenting(name, doc);
  const value = expander.expand(form, scope);
  describe?.(value);
  // Another name for a macro is known only once this has run.
  if (value.global && expander.formOf(value, span)) expander.world.requireRunTime();
  return c.defineGlobal(global, value, span, doc);
}

function evaluateNow({ expander }: SloshUse, form: Form): unknown {
  const simple = form.value === null || typeof form.value === "string";
  return simple ? form.value : expander.world.evaluateNow(expander.expandAlone(form), form.span);
}

function expandCompTime(use: SloshUse): Code {
  const values = use.operands.map((form) => evaluateNow(use, form));
  return use.expander.expand(expansionAt(values.at(-1) ?? null, use.span), use.scope);
}

function namespaceNamed({ expander, operands: [form] }: SloshUse): string {
  const name =
    form.value instanceof Keyword
      ? `:${form.value.name}`
      : (stringOf(form.value) ?? expander.symbolIn(form, "a namespace's name").name);
  return name === "::" ? "" : name;
}

function expandNs(use: SloshUse): Code {
  const { expander, span } = use;
  const name = namespaceNamed(use);
  expander.namespace = { name, imports: [] };
  return c.sequence([
    c.writeGlobal(expander.global("*ns*"), c.constant(symbol(name || "ROOT")), span),
    c.constant(null),
  ]);
}

function expandWithNs(use: SloshUse): Code {
  const { expander, operands, scope } = use;
  const outer = expander.namespace;
  expander.namespace = { name: namespaceNamed(use), imports: [] };
  try {
    return c.sequence(expander.expandAll(operands.slice(1), scope));
  } finally {
    expander.namespace = outer;
  }
}

function expandImport(use: SloshUse): Code {
  const {
    expander,
    operands: [, as, alias],
    span,
  } = use;
  if (as && (as.value !== keyword("as") || !alias)) expander.malformed("an alias is written `:as name`", span);
  const name = namespaceNamed(use);
  const others = expander.namespace.imports.filter(([each]) => each !== name);
  expander.namespace = {
    ...expander.namespace,
    imports: [...others, alias ? [name, expander.symbolIn(alias, "an alias").name] : [name]],
  };
  return c.constant(null);
}

function expandLoad(use: SloshUse): Code {
  const {
    expander,
    operands: [form],
    span,
  } = use;
  const path = stringOf(evaluateNow(use, form)) ?? expander.malformed("the path must be a string", form.span);
  const source = expander.findFile(path, span);
  if (!source) {
    if (!BUILT_IN_FILES.includes(path))
      throwCompileError(
        "missing-file",
        `there is no file ${path} to load`,
        span,
        "it is looked for in the working folder, in `*load-path*`, beside the script, and beside this file",
      );
    expander.libraries.add(path);
    return c.constant(null);
  }
  if (expander.indexer) return (expander.indexer.include(source, span), c.constant(null));
  checkForCycle(expander.loading, source, "loads", span);
  expander.loading.push(source);
  try {
    return c.sequence(Array.from(readForms(source), (each) => expander.expandAlone(each)));
  } finally {
    expander.loading.pop();
  }
}

function expandDocString({ expander, operands: [form] }: SloshUse): Code {
  expander.doc = stringOf(form.value) ?? expander.malformed("a doc string must be a plain string", form.span);
  return c.constant(null);
}

export const DEFINING_FORMS = specials<SloshExpander, SloshScope>("Definitions and namespaces", {
  "def name value?": {
    expand: expandDef,
    doc: "Sets a global of the current namespace, wherever it stands, and gives the value. Without one it only declares the name.",
  },
  "doc-string text": { expand: expandDocString, doc: "Documents the next `def`. It is also written `#% text %#`." },
  "comp-time form...": {
    expand: expandCompTime,
    doc: "Runs the forms while the code around them is compiled, and compiles the last value in their place.",
    example: ["(prn (comp-time (list '* 6 7)))", "42"],
  },
  "ns name": { expand: expandNs, doc: "Switches to a namespace, with no imports. `::` is the root." },
  "with-ns name form...": {
    expand: expandWithNs,
    doc: "Compiles the forms in a namespace, with no imports.",
    example: ["(with-ns geo (def pi 3))\n(prn geo::pi)", "3"],
  },
  "import name as? alias?": {
    expand: expandImport,
    operands: "name :as? alias?",
    doc: "Makes `name::x` available as `x`, or as `alias::x`.",
  },
  "load path": { expand: expandLoad, doc: "Includes a file when the script is compiled, and gives its last value." },
});
