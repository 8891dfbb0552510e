// Globals, namespaces, and the forms that run at compile time.

import { symbol } from "../../../../runtime/index.ts";
import { keyword, Keyword, qualify, stringOf } from "../../../../runtime/languages/slosh/index.ts";
import { apply, block, literal, sharedPrimitive } from "../../../ir/builders.ts";
import { throwCompileError } from "../../../source/diagnostics.ts";
import { checkForCycle } from "../../../source/loader.ts";
import * as ex from "../../lisp/codegen/expressions.ts";
import type { Expr } from "../../lisp/codegen/scope.ts";
import { specialForms } from "../../lisp/expansion/special-forms.ts";
import { expansionAt, readForms, type Form } from "../../lisp/syntax.ts";
import { BUILTIN_FILES, type SloshContext } from "../expander.ts";

const NIL = ex.constant(null);

function documentGlobal(name: string, doc: string): Expr {
  return (gen) => {
    if (!gen.hasReflection) return literal(null);
    const document = apply(sharedPrimitive("documentGlobal", "impure"), [gen.declareCell(name), literal(doc)]);
    return block([document, literal(null)]);
  };
}

function expandDef({ expander, operands: [target, form], scope, span }: SloshContext): Expr {
  const name = qualify(expander.namespace, expander.expectSymbol(target, "the name").name);
  const { doc } = expander;
  expander.doc = undefined;
  expander.declared.add(name);
  const global = expander.global(name);
  const recordValue = expander.indexer?.recordDefinition(global, target, span, doc);
  if (!form) return doc === undefined ? NIL : documentGlobal(name, doc);
  const value = expander.expand(form, scope);
  recordValue?.(value);
  // `(def my-when when)` makes a macro, but only when it runs.
  if (value.global && expander.findSyntax(value, span)) expander.env.requireStaging();
  return ex.defineGlobal(global, value, span, doc);
}

function evaluateNow({ expander }: SloshContext, form: Form): unknown {
  const isLiteral = form.value === null || typeof form.value === "string";
  return isLiteral ? form.value : expander.env.evaluateNow(expander.expandIsolated(form), form.span);
}

function expandCompTime(cx: SloshContext): Expr {
  const values = cx.operands.map((form) => evaluateNow(cx, form));
  return cx.expander.expand(expansionAt(values.at(-1) ?? null, cx.span), cx.scope);
}

function parseNamespaceName({ expander, operands: [form] }: SloshContext): string {
  const name =
    form.value instanceof Keyword
      ? `:${form.value.name}`
      : (stringOf(form.value) ?? expander.expectSymbol(form, "a namespace's name").name);
  return name === "::" ? "" : name;
}

function expandNs(cx: SloshContext): Expr {
  const { expander, span } = cx;
  const name = parseNamespaceName(cx);
  expander.namespace = { name, imports: [] };
  return ex.sequence([ex.writeGlobal(expander.global("*ns*"), ex.constant(symbol(name || "ROOT")), span), NIL]);
}

function expandWithNs(cx: SloshContext): Expr {
  const { expander, operands, scope } = cx;
  const outer = expander.namespace;
  expander.namespace = { name: parseNamespaceName(cx), imports: [] };
  try {
    return expander.expandSequence(operands.slice(1), scope);
  } finally {
    expander.namespace = outer;
  }
}

function expandImport(cx: SloshContext): Expr {
  const { expander, span } = cx;
  const [, as, alias] = cx.operands;
  if (as && (as.value !== keyword("as") || !alias)) expander.malformed("an alias is written `:as name`", span);
  const name = parseNamespaceName(cx);
  const imports = expander.namespace.imports.filter(([each]) => each !== name);
  imports.push(alias ? [name, expander.expectSymbol(alias, "an alias").name] : [name]);
  expander.namespace = { ...expander.namespace, imports };
  return NIL;
}

function expandLoad(cx: SloshContext): Expr {
  const { expander, span } = cx;
  const [form] = cx.operands;
  const path = stringOf(evaluateNow(cx, form)) ?? expander.malformed("the path must be a string", form.span);
  const source = expander.findFile(path, span);
  if (!source) {
    const hint = "it is looked for in the working folder, in `*load-path*`, beside the script, and beside this file";
    if (!BUILTIN_FILES.includes(path))
      throwCompileError("missing-file", `there is no file ${path} to load`, span, hint);
    expander.loadedBuiltinFiles.add(path);
    return NIL;
  }
  if (expander.indexer) return (expander.indexer.include(source, span), NIL);
  checkForCycle(expander.loading, source, "loads", span);
  expander.loading.push(source);
  try {
    return ex.sequence(Array.from(readForms(expander.dialect, source), (each) => expander.expandIsolated(each)));
  } finally {
    expander.loading.pop();
  }
}

function expandDocString({ expander, operands: [form] }: SloshContext): Expr {
  expander.doc = stringOf(form.value) ?? expander.malformed("a doc string must be a plain string", form.span);
  return NIL;
}

export const DEFINING_FORMS = specialForms<SloshContext>("Definitions and namespaces", {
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
