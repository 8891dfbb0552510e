// Sequences, conditions, loops and local variables.

import { Pair, Sym } from "../../../../runtime/index.ts";
import { Keyword } from "../../../../runtime/languages/slosh/index.ts";
import { block, breakTo, ifElse, labelled, literal, not } from "../../../ir/builders.ts";
import type { Node } from "../../../ir/nodes.ts";
import { BOOLEAN } from "../../../ir/types.ts";
import * as c from "../../lisp/codegen/expressions.ts";
import { specials } from "../../lisp/expansion/expander.ts";
import { headOf, itemsOf, LibrarySym, visitData, type Form } from "../../lisp/syntax.ts";
import { Local, type Code } from "../../lisp/codegen/scope.ts";
import type { Target } from "../../lisp/codegen/generator.ts";
import { truth } from "../dialect.ts";
import type { SloshExpander, SloshUse } from "../expander.ts";
import { withCleanup } from "./functions.ts";
import { Binder, isPattern, namesIn, pairsOf } from "./patterns.ts";
import type { SloshScope } from "../scope.ts";

/** Gives `next` if `value` is as true as `wanted`, and otherwise the value itself. */
function unlessDecided(value: Node, wanted: boolean, next: Node): Node {
  const specialise = (test: Node, decided: Node): Node =>
    wanted ? ifElse(test, next, decided) : ifElse(test, decided, next);
  if (value.type !== BOOLEAN)
    return c.withTemporary("tested", value, (tested) => specialise(truth(tested()), tested()));
  return next.type === BOOLEAN
    ? { kind: "logical", operator: wanted ? "&&" : "||", left: value, right: next, type: BOOLEAN }
    : specialise(value, literal(!wanted));
}

function expandIf({ expander, operands, scope }: SloshUse): Code {
  const codes = expander.expandAll(operands, scope);
  const results = codes.filter((_, index) => index % 2 === 1 || index === codes.length - 1);
  return c.withTails(results, (target) => {
    const nodes = codes.map((code) => code(target));
    const last = nodes.pop()!;
    const otherwise = nodes.length % 2 === 0 ? last : unlessDecided(nodes.pop()!, true, last);
    return c.ifChain(
      nodes.flatMap((test, index) => (index % 2 === 0 ? [[truth(test), nodes[index + 1]] as [Node, Node]] : [])),
      otherwise,
    );
  });
}

/** More operands than this are not nested. */
const MAX_NESTED = 32;

function expandConnective({ expander, operands, scope }: SloshUse, goesOnIf: boolean): Code {
  const codes = expander.expandAll(operands, scope);
  return c.withTails(codes.slice(-1), (target) => {
    const nodes = codes.map((code) => code(target));
    if (nodes.length <= MAX_NESTED) return nodes.reduceRight((next, value) => unlessDecided(value, goesOnIf, next));
    const label = { name: "decided" };
    const tries = nodes
      .slice(0, -1)
      .map((node) =>
        c.withTemporary("tested", node, (tested) =>
          ifElse(goesOnIf ? not(truth(tested())) : truth(tested()), breakTo(label, tested())),
        ),
      );
    return labelled(label, block([...tries, nodes.at(-1)!]));
  });
}

/** It gives the false value that ended it. */
function repeat(test: Code, body: Code): Code {
  return (target: Target) => {
    const condition = test(target);
    const loop = (going: Node): Node => ({
      kind: "loop",
      label: { name: "loop" },
      test: going,
      body: body(target),
      testFirst: true,
    });
    if (condition.type === BOOLEAN) return block([loop(condition), literal(false)]);
    return c.withTemporary("tested", literal(false), (tested, retest) =>
      block([loop(truth(retest(condition))), tested()]),
    );
  };
}

function bindAll(expander: SloshExpander, binder: Binder, list: Form): void {
  const { scope } = binder;
  const forms = expander.listIn(list, "the bindings");
  if (forms[0]?.value instanceof Pair && !isPattern(forms[0]))
    expander.malformed("the bindings must be one flat list", forms[0].span, "write `(a 1, b 2)`");
  const pairs = pairsOf(expander, forms, list.span);
  const isNew = (name: Sym): boolean => !(binder.repeating && scope.locals.has(name));
  for (const name of pairs.flatMap(([target]) => namesIn(expander, target)).filter(isNew))
    scope.coming.push([name, new Local(name.name, scope.body)]);
  for (const [target, value] of pairs) binder.bind(target, expander.expand(value, scope), true);
}

function expandLet({ expander, operands: [list, ...forms], scope: outer, span }: SloshUse, ownsCleanup: boolean): Code {
  const scope = ownsCleanup ? outer.region() : outer.child();
  const binder = new Binder(expander, scope);
  bindAll(expander, binder, list);
  const code = c.scoped(binder.locals, c.sequence([...binder.steps, c.sequence(expander.expandAll(forms, scope))]));
  return ownsCleanup ? withCleanup(expander, scope, code, span) : code;
}

function expandLetWhile({ expander, operands: [inits, steps, test, ...forms], scope: outer, span }: SloshUse): Code {
  const scope = outer.region();
  const binder = new Binder(expander, scope);
  bindAll(expander, binder, inits);
  const first = binder.steps.splice(0);
  binder.repeating = true;
  bindAll(expander, binder, steps);
  const loop = repeat(
    c.sequence([...binder.steps, expander.expand(test, scope)]),
    c.sequence(expander.expandAll(forms, scope)),
  );
  return withCleanup(expander, scope, c.scoped(binder.locals, c.sequence([...first, loop])), span);
}

function expandSet({ expander, operands: [place, form], scope, span }: SloshUse): Code {
  const value = expander.expand(form, scope);
  const parts = headOf(place.value) === "get" ? itemsOf(place) : undefined;
  if (parts?.length === 3)
    return expander.library("%store!", [value, ...expander.expandAll(parts.slice(1), scope)], span);
  if (!(place.value instanceof Sym)) expander.malformed("`set!` assigns a name or a `get`", place.span);
  const name = place.value as Sym;
  const local = expander.findLocal(name, scope);
  expander.indexer?.use(local ?? expander.knownGlobal(name, place.span), name, place.span);
  if (local) return c.writeLocal(local, value, span);
  const global = name instanceof LibrarySym ? expander.global(name.name) : expander.knownGlobal(name, place.span);
  return c.writeGlobal(global, value, span);
}

/** Reading a handle waits. A program that cannot have one leaves that out, so that `iter` and `read` do not. */
function mayHaveHandles({ reach }: Target): boolean {
  if (!reach) return true;
  const used = new Set(Array.from(reach.builtins, ({ name }) => name));
  let asksForPipe = ["->key", "read", "read-all"].some((name) => used.has(name));
  for (const datum of reach.data)
    visitData(datum, (value) => (asksForPipe ||= value instanceof Keyword && /[<>]$/.test(value.name)));
  return used.has("fopen") || (used.has("sh") && asksForPipe);
}

export const CONTROL_FORMS = specials<SloshExpander, SloshScope>("Control", {
  "do form...": {
    expand: ({ expander, operands, scope }) => c.sequence(expander.expandAll(operands, scope)),
    doc: "Evaluates the forms in order, and gives the last value or nil.",
  },
  "if test result more...": {
    expand: expandIf,
    operands: "test result ... else?",
    doc: "The result of the first true test, or `else`; without one, the value of the last test.",
    example: ["(prn (if (= 1 2) :a (= 1 1) :b :c))", ":b"],
  },
  "and form form...": { expand: (use) => expandConnective(use, true), doc: "The first false value, or else the last." },
  "or form form...": { expand: (use) => expandConnective(use, false), doc: "The first true value, or else the last." },
  "while test form...": {
    expand: ({ expander, operands: [test, ...forms], scope }) =>
      repeat(expander.expand(test, scope), c.sequence(expander.expandAll(forms, scope))),
    doc: "Repeats while `test` is true, and gives the false value that ended it.",
  },
  "let bindings form...": {
    expand: (use) => expandLet(use, true),
    operands: "(target value ...) form...",
    doc: "Binds each name or pattern in order, and goes on as `do`.",
    example: ["(let ([a b] [1 2], {n :n} {:n 3}) (prn (+ a b n)))", "6"],
  },
  "%let bindings form...": { expand: (use) => expandLet(use, false), internal: true, doc: "" },
  "%with-handles form": {
    expand({ expander, operands: [form], scope }) {
      const code = expander.expand(form, scope);
      return (target) => (mayHaveHandles(target) ? code(target) : literal(null));
    },
    internal: true,
    doc: "",
  },
  "let-while inits steps test form...": {
    expand: expandLetWhile,
    doc: "Binds `inits` once. Then it repeats: binds `steps`, stops if `test` is false, and runs the forms.",
  },
  "set! place value": {
    expand: expandSet,
    doc: "Assigns a variable, or stores into `(get collection key)`. It gives the value.",
  },
});
