// The shell's forms. Each makes its command as data, which the runtime then runs.

import { Pair, Sym } from "../../../../runtime/index.ts";
import { isScriptName } from "../../../../runtime/languages/flesh/index.ts";
import { apply } from "../../../ir/builders.ts";
import * as c from "../../lisp/codegen/expressions.ts";
import { specials, type SpecialDeclaration } from "../../lisp/expansion/expander.ts";
import { itemsOf, nameOf, type Form } from "../../lisp/syntax.ts";
import type { Code } from "../../lisp/codegen/scope.ts";
import { library, listFrom } from "../dialect.ts";
import { arrayOf, type FleshExpander, type FleshUse } from "../expander.ts";
import type { FleshScope } from "../scope.ts";

const SLOTS = ["stdin", "stdout", "stderr"];

function wordOf({ expander, scope }: FleshUse, form: Form): Code {
  const { value, span } = form;
  if (!(value instanceof Sym)) return expander.expand(form, scope);
  const name = c.constant(value.name);
  if (scope.peek(value)) return expander.library("%local-word", [name, expander.expand(form, scope)], span);
  if (expander.isSpecial(value.name)) return name;
  const global = expander.global(value.name);
  if (!global.builtin) expander.indexer?.use(global, value, span);
  const lookUp = expander.library("%word", [name], span);
  expander.mentions.words.add(global);
  return (target) => (target.calleeIn(global) ? name : lookUp)(target);
}

function wordsOf(use: FleshUse, forms: Form[]): Code {
  return arrayOf(forms.map((form) => wordOf(use, form)));
}

/** Makes a part of a command. */
function part(name: "program" | "pipe" | "pipeAll" | "redirected", ...args: Code[]): Code {
  return (target) =>
    apply(
      library(name, "pure", { functions: "inspected" }),
      args.map((arg) => arg(target)),
    );
}

function redirectionOf(use: FleshUse, form: Form): Code {
  const { expander } = use;
  const [head, target, ...flags] = expander.listIn(form, "a redirection");
  const kind = typeof head?.value === "string" ? head.value : nameOf(head?.value);
  const slot = SLOTS.indexOf(kind!);
  const appends = slot > 0 && flags.length === 1 && (nameOf(flags[0].value) ?? flags[0].value) === "append";
  if (!target || (slot < 0 && kind !== "stdin-text") || (flags.length > 0 && !appends)) {
    const hint = "write (stdin file), (stdout file), (stdout file append), (stderr stdout) or (stdin-text text)";
    expander.malformed("this is not a redirection", form.span, hint);
  }
  const copied = slot > 0 && !appends ? SLOTS.indexOf(nameOf(target.value)!) : -1;
  if (copied > 0) return arrayOf([slot, ">", copied].map(c.constant));
  if (slot < 0) return expander.library("%from-text", [wordOf(use, target)], form.span);
  expander.mentions.changesFiles ||= slot > 0;
  const mode = slot === 0 ? "<" : appends ? ">>" : ">";
  return expander.library("%to-file", [c.constant(slot), c.constant(mode), wordOf(use, target)], form.span);
}

const programOf = (use: FleshUse): Code => part("program", wordsOf(use, use.operands));
const stagesOf = (use: FleshUse): Code => arrayOf(use.operands.map((form) => commandOf(use, form)));

/** The forms that can be a part of another, each with what makes its command. */
const COMMANDS = new Map<string, (use: FleshUse) => Code>([
  ["l", programOf],
  ["load", programOf],
  ["pipe", (use) => part("pipe", stagesOf(use))],
  ["pipe-all", (use) => part("pipeAll", stagesOf(use))],
  [
    "load-with",
    (use) => {
      const [list, command] = use.operands;
      const redirections = use.expander.listIn(list, "the redirections").map((form) => redirectionOf(use, form));
      return part("redirected", arrayOf(redirections), commandOf(use, command));
    },
  ],
]);

/** Undefined unless the form is one of `COMMANDS`. */
function nestedCommand(use: FleshUse, form: Form): Code | undefined {
  const special = form.value instanceof Pair ? use.expander.specialOf(form.value.car, use.scope) : undefined;
  const expand = special && COMMANDS.get(special.name);
  const inner = expand && { ...use, operands: itemsOf(form)!.slice(1), span: form.span };
  return inner && use.expander.expandSpecial({ ...special, expand }, inner);
}

function commandOf(use: FleshUse, form: Form): Code {
  return nestedCommand(use, form) ?? programOf({ ...use, operands: use.expander.listIn(form, "a command") });
}

function jobOf(use: FleshUse): Code {
  return (use.operands.length === 1 && nestedCommand(use, use.operands[0])) || programOf(use);
}

function running(name: string, doc: string): SpecialDeclaration<FleshExpander, FleshScope> {
  return { expand: (use) => use.expander.library("%run", [c.constant(name), COMMANDS.get(name)!(use)], use.span), doc };
}

/** The text of a word, if that is clear before the script runs. A name in capitals may well be the environment's. */
function textOf({ expander, scope }: FleshUse, form: Form | undefined): string | undefined {
  const value = form?.value;
  if (!(value instanceof Sym)) return typeof value === "string" ? value : undefined;
  if (scope.peek(value) || /^[A-Z_\d]+$/.test(value.name) || (value.name.startsWith("~") && isScriptName(value.name)))
    return undefined;
  expander.mentions.programs.add(expander.global(value.name));
  return value.name;
}

function expandLoad(use: FleshUse): Code {
  const { expander, operands, span } = use;
  const { atTop, inline } = expander;
  const text = inline && textOf(use, operands[0]);
  if (text !== undefined && isScriptName(text)) {
    const texts = expander.library("%arguments", [wordsOf(use, operands.slice(1))], span);
    return inline!(text, (target) => listFrom(texts(target)), span, atTop);
  }
  if (text === undefined) expander.world.requireRunTime();
  return expander.library("%load", [wordsOf(use, operands)], span);
}

function expandCd(use: FleshUse): Code {
  const { expander, operands, span } = use;
  expander.mentions.changesFiles = true;
  return expander.library(
    "%cd",
    operands.map((form) => wordOf(use, form)),
    span,
  );
}

export const SHELL_FORMS = specials<FleshExpander, FleshScope>("Shell", {
  "l word...": {
    ...running(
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
    expand: (use) => use.expander.library("%capture", [jobOf(use)], use.span),
    doc: "The standard output of some words or of one command form, without trailing newlines, whatever the status.",
    example: ["(echo (upper (load-to-string echo quiet)))", "QUIET"],
  },
  "load-with redirections command": running(
    "load-with",
    "Runs a command with other descriptors, and gives its status. A redirection is `(stdin file)`, `(stdin-text text)`, `(stdout file)`, `(stdout file append)` or `(stdout stderr)`, or the like for `stderr`.",
  ),
  "pipe command command...": {
    ...running(
      "pipe",
      "Runs the commands at once, each one's output going to the next, and gives the last one's status.",
    ),
    example: ["(pipe (echo pipe) (tr a-z A-Z))", "PIPE"],
  },
  "pipe-all command command...": running("pipe-all", "As `pipe`, but standard error goes into each pipe too."),
  "bg job...": {
    expand: (use) => use.expander.library("%start", [jobOf(use)], use.span),
    doc: "Starts some words or one command form with empty input, and gives its job number. The job outlives the script.",
  },
  "cd folder?": {
    expand: expandCd,
    doc: "Changes the working folder (by default to the home folder), sets `PWD`, and calls `CFG_FLESH_CD_CB`.",
  },
});
