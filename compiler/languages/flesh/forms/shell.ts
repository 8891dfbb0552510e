// Flesh's special forms for running programs. Each builds its command as data, which the runtime then runs.

import { Pair, Sym } from "../../../../runtime/index.ts";
import { isScriptName } from "../../../../runtime/languages/flesh/index.ts";
import { apply } from "../../../ir/builders.ts";
import * as ex from "../../lisp/codegen/expressions.ts";
import type { Expr } from "../../lisp/codegen/scope.ts";
import { specialForms, type FormDeclaration } from "../../lisp/expansion/special-forms.ts";
import { itemsOf, nameOf, type Form } from "../../lisp/syntax.ts";
import { listFrom, primitive } from "../dialect.ts";
import type { FleshContext } from "../expander.ts";

const STREAMS = ["stdin", "stdout", "stderr"];

/** A symbol expands to its variable's value, or to its own name if it is unbound or names a function. */
function expandWord({ expander, scope }: FleshContext, form: Form): Expr {
  const { value, span } = form;
  if (!(value instanceof Sym)) return expander.expand(form, scope);
  const name = ex.constant(value.name);
  if (scope.peek(value)) return expander.callBuiltin("%local-word", [name, expander.expand(form, scope)], span);
  if (expander.isSpecial(value.name)) return name;
  const global = expander.global(value.name);
  if (!global.builtin) expander.indexer?.recordUse(global, value, span);
  const lookUp = expander.callBuiltin("%word", [name], span);
  expander.mentions.words.add(global);
  return (gen) => (gen.knownFunctionIn(global) ? name : lookUp)(gen);
}

function expandWords(cx: FleshContext, forms: Form[]): Expr {
  return ex.array(forms.map((form) => expandWord(cx, form)));
}

/** Calls one of the runtime's constructors of commands. */
function buildCommand(name: "program" | "pipe" | "pipeAll" | "redirected", ...args: Expr[]): Expr {
  return (gen) => apply(primitive(name, "pure", { functions: "inspected" }), ex.generateAll(args, gen));
}

function expandRedirection(cx: FleshContext, form: Form): Expr {
  const { expander } = cx;
  const [head, target, ...flags] = expander.expectList(form, "a redirection");
  const kind = typeof head?.value === "string" ? head.value : nameOf(head?.value);
  const descriptor = STREAMS.indexOf(kind!);
  const appends = descriptor > 0 && flags.length === 1 && (nameOf(flags[0].value) ?? flags[0].value) === "append";
  if (!target || (descriptor < 0 && kind !== "stdin-text") || (flags.length > 0 && !appends)) {
    const hint = "write (stdin file), (stdout file), (stdout file append), (stderr stdout) or (stdin-text text)";
    expander.malformed("this is not a redirection", form.span, hint);
  }
  const duplicated = descriptor > 0 && !appends ? STREAMS.indexOf(nameOf(target.value)!) : -1;
  if (duplicated > 0) return ex.array([descriptor, ">", duplicated].map(ex.constant));
  if (descriptor < 0) return expander.callBuiltin("%from-text", [expandWord(cx, target)], form.span);
  expander.mentions.changesFiles ||= descriptor > 0;
  const mode = descriptor === 0 ? "<" : appends ? ">>" : ">";
  const path = expandWord(cx, target);
  return expander.callBuiltin("%to-file", [ex.constant(descriptor), ex.constant(mode), path], form.span);
}

function expandRedirected(cx: FleshContext): Expr {
  const [list, command] = cx.operands;
  const redirections = cx.expander.expectList(list, "the redirections").map((form) => expandRedirection(cx, form));
  return buildCommand("redirected", ex.array(redirections), expandCommand(cx, command));
}

const expandProgram = (cx: FleshContext): Expr => buildCommand("program", expandWords(cx, cx.operands));
const expandStages = (cx: FleshContext): Expr => ex.array(cx.operands.map((form) => expandCommand(cx, form)));

/** The forms that can be nested in another command, each with the function that builds its command. */
const COMMANDS = new Map<string, (cx: FleshContext) => Expr>([
  ["l", expandProgram],
  ["load", expandProgram],
  ["pipe", (cx) => buildCommand("pipe", expandStages(cx))],
  ["pipe-all", (cx) => buildCommand("pipeAll", expandStages(cx))],
  ["load-with", expandRedirected],
]);

/** Expands a form that is listed in `COMMANDS`. Returns undefined for any other. */
function expandNestedCommand(cx: FleshContext, form: Form): Expr | undefined {
  const special = form.value instanceof Pair ? cx.expander.findSpecialForm(form.value.car, cx.scope) : undefined;
  const expand = special && COMMANDS.get(special.name);
  const inner = expand && { ...cx, operands: itemsOf(form)!.slice(1), span: form.span };
  return inner && cx.expander.expandSpecial({ ...special, expand }, inner);
}

function expandCommand(cx: FleshContext, form: Form): Expr {
  return expandNestedCommand(cx, form) ?? expandProgram({ ...cx, operands: cx.expander.expectList(form, "a command") });
}

/** The operands are either one command form, or the words of a program. */
function expandJob(cx: FleshContext): Expr {
  return (cx.operands.length === 1 && expandNestedCommand(cx, cx.operands[0])) || expandProgram(cx);
}

function commandForm(name: string, doc: string): FormDeclaration<FleshContext> {
  return {
    expand: (cx) => cx.expander.callBuiltin("%run", [ex.constant(name), COMMANDS.get(name)!(cx)], cx.span),
    doc,
  };
}

/** A word's text, if it is known at compile time. It is not for `NAME` or `~/a.f`, which depend on the environment. */
function staticTextOf({ expander, scope }: FleshContext, form: Form | undefined): string | undefined {
  const value = form?.value;
  if (!(value instanceof Sym)) return typeof value === "string" ? value : undefined;
  if (scope.peek(value) || /^[A-Z_\d]+$/.test(value.name) || (value.name.startsWith("~") && isScriptName(value.name)))
    return undefined;
  expander.mentions.programs.add(expander.global(value.name));
  return value.name;
}

function expandLoad(cx: FleshContext): Expr {
  const { expander, operands, span } = cx;
  const { isTopLevel, inlineFile } = expander;
  const text = inlineFile && staticTextOf(cx, operands[0]);
  if (text !== undefined && isScriptName(text)) {
    const args = expander.callBuiltin("%arguments", [expandWords(cx, operands.slice(1))], span);
    return inlineFile!(text, (gen) => listFrom(args(gen)), span, isTopLevel);
  }
  if (text === undefined) expander.env.requireStaging();
  return expander.callBuiltin("%load", [expandWords(cx, operands)], span);
}

function expandCd(cx: FleshContext): Expr {
  const { expander, operands, span } = cx;
  expander.mentions.changesFiles = true;
  const args = operands.map((form) => expandWord(cx, form));
  return expander.callBuiltin("%cd", args, span);
}

export const SHELL_FORMS = specialForms<FleshContext>("Shell", {
  "l word...": {
    ...commandForm(
      "l",
      "Runs a program, and gives its status. A symbol that names no variable is its own text, and a list gives an argument for each element.",
    ),
    example: ['(let ((n 3)) (l printf "%s of %s\\n" n many))', "3 of many"],
  },
  "load word...": {
    expand: expandLoad,
    doc: "As `l`; but if the first argument ends in `.f`, `.flesh` or `.rls`, it is `call` with the others as strings.",
  },
  "load-to-string job...": {
    expand: (cx) => cx.expander.callBuiltin("%capture", [expandJob(cx)], cx.span),
    doc: "The standard output of some words or of one command form, without trailing newlines, whatever the status.",
    example: ["(echo (upper (load-to-string echo quiet)))", "QUIET"],
  },
  "load-with redirections command": commandForm(
    "load-with",
    "Runs a command with other descriptors, and gives its status. A redirection is `(stdin file)`, `(stdin-text text)`, `(stdout file)`, `(stdout file append)` or `(stdout stderr)`, or the like for `stderr`.",
  ),
  "pipe command command...": {
    ...commandForm(
      "pipe",
      "Runs the commands at once, each one's output going to the next, and gives the last one's status.",
    ),
    example: ["(pipe (echo pipe) (tr a-z A-Z))", "PIPE"],
  },
  "pipe-all command command...": commandForm("pipe-all", "As `pipe`, but standard error goes into each pipe too."),
  "bg job...": {
    expand: (cx) => cx.expander.callBuiltin("%start", [expandJob(cx)], cx.span),
    doc: "Starts some words or one command form with empty input, and gives its job number. The job outlives the script.",
  },
  "cd folder?": {
    expand: expandCd,
    doc: "Changes the working folder (by default to the home folder), sets `PWD`, and calls `CFG_FLESH_CD_CB`.",
  },
});
