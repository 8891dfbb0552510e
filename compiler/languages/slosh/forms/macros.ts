// The built-in macros. Each is a hygienic template: its own symbols neither see nor shadow the script's.

import type { Expr } from "../../lisp/codegen/scope.ts";
import type { Substitutions } from "../../lisp/expansion/expander.ts";
import { specialForms, type FormDeclaration } from "../../lisp/expansion/special-forms.ts";
import { expansionAt, nameOf, type Form } from "../../lisp/syntax.ts";
import type { SloshContext, SloshForm } from "../expander.ts";

/** Fills a template, in which `$name` is the operand of that name or an entry of `extra`. */
type Fill = (template: string, extra?: Substitutions) => Form;

interface MacroDeclaration extends Omit<FormDeclaration<SloshContext>, "expand"> {
  /** A template, or a function of the operands by name. */
  expansion: string | ((operands: Substitutions, fill: Fill, cx: SloshContext) => Form);
}

export function macros(group: string, declarations: Record<string, MacroDeclaration>): SloshForm[] {
  return Object.entries(declarations).flatMap(([usage, { expansion, ...declaration }]) => {
    const rewrite = (cx: SloshContext): unknown => {
      const { expander, operands, span } = cx;
      const named: Substitutions = {};
      // An omitted operand is substituted by no forms.
      for (const [index, name] of usage.split(" ").slice(1).entries())
        named[name.replace(/\W+$/, "")] = name.endsWith("...") ? operands.slice(index) : (operands[index] ?? []);
      const fill: Fill = (template, extra) => ({
        value: expander.fillTemplate(template, { ...named, ...extra }),
        span,
      });
      return (typeof expansion === "string" ? fill(expansion) : expansion(named, fill, cx)).value;
    };
    const expand = (cx: SloshContext): Expr => cx.expander.expand(expansionAt(rewrite(cx), cx.span), cx.scope);
    const forms = specialForms(group, { [usage]: { ...declaration, expand, isMacro: true } });
    return forms.map((form) => ({ ...form, rewrite }));
  });
}

/** Turns clauses such as `(test form...)` into the alternating tests and results of an `if`. */
function armsOf(clauses: Form | Form[], fill: Fill, { expander }: SloshContext, testOf: (head: Form) => Form): Form[] {
  return [clauses].flat().flatMap((clause) => {
    const [head, ...forms] = expander.expectList(clause, "a clause");
    if (!head) expander.malformed("a clause cannot be empty", clause.span);
    return [testOf(head), forms.length === 1 ? forms[0] : fill("(do $forms...)", { forms })];
  });
}

function compoundAssignment(operator: string): MacroDeclaration["expansion"] {
  return ({ n }, fill) => fill(`(set! $name (${operator} $name ${Array.isArray(n) ? "1" : "$n"}))`);
}

export const MACROS = macros("Macros", {
  "defn name parameters form...": {
    expansion: "(def $name (fn $parameters $form...))",
    doc: "Defines a function.",
    example: ["(defn twice (n) (* n 2))\n(prn (twice 21))", "42"],
  },
  "defmacro name parameters form...": {
    expansion: "(comp-time (def $name (macro $parameters $form...)) nil)",
    doc: "Defines a macro, which takes effect at once.",
    example: ["(defmacro unless (test form) `(if ~test nil ~form))\n(prn (unless #f 1))", "1"],
  },
  "when test form...": {
    expansion: ({ form }, fill) =>
      fill([form].flat().length === 1 ? "(if $test $form...)" : "(if $test (do $form...))"),
    doc: "The forms if `test` is true; otherwise its value.",
  },
  "cond clause...": {
    expansion({ clause }, fill, cx) {
      const arms = armsOf(clause, fill, cx, (test) => test);
      return fill(arms.length === 0 ? "nil" : "(if $arms... nil)", { arms });
    },
    operands: "(test form...)...",
    doc: "The forms of the first true test; nil if there is none.",
  },
  "match x clause...": {
    expansion({ clause }, fill, cx) {
      const arms = armsOf(clause, fill, cx, (value) =>
        fill(value.value === null ? "#t" : "(= %subject $value)", { value }),
      );
      return fill(arms.length === 0 ? "(do $x #f)" : "(%let (%subject $x) (if $arms... #f))", { arms });
    },
    operands: "x (value form...)...",
    doc: "The forms of the first value that is `=` to `x`. A literal `nil` is the default; without one it gives `#f`.",
    example: ['(prn (match 2 (1 "one") (2 "two") (nil "many")))', "two"],
  },
  "dotimes n form...": {
    expansion: "(let (%count 0) (while (< %count $n) $form... (inc! %count)))",
    doc: "Repeats the forms `n` times.",
  },
  "dotimes-i i n form...": {
    expansion: "(let ($i 0) (while (< $i $n) $form... (inc! $i)))",
    doc: "Repeats the forms, with `i` counting from 0 to below `n`.",
  },
  "seq-for x in seq form...": {
    expansion(_, fill, cx) {
      expectIn(cx);
      return fill(
        '(let (%items (%sequence $seq "seq-for"), %index 0, $x nil) (while (< %index (len %items)) (set! $x (%element %items %index)) (inc! %index) $form...))',
      );
    },
    doc: "Runs the forms with the one variable `x` set to each element of a list or vector.",
    example: ["(seq-for n in [1 2] (prn n))", "1\n2"],
  },
  "inc! name n?": {
    expansion: compoundAssignment("+"),
    doc: "Adds `n`, or 1, to a variable, and gives the new value.",
  },
  "dec! name n?": {
    expansion: compoundAssignment("-"),
    doc: "Subtracts `n`, or 1, from a variable, and gives the new value.",
  },
  "dyn name value form...": {
    expansion: "(let (%saved $name) (defer (set! $name %saved)) (set! $name $value) (do $form...))",
    doc: "Sets a variable while the forms run, and then restores it.",
  },
  "substitute seq old new first?": {
    expansion: "(nsubstitute! (to-list $seq) $old $new $first)",
    doc: "A new list, with `new` for the elements that are `=` to `old`, or with `:first` for the first of them.",
    example: ["(prn (substitute [1 2 1] 1 :x))", "(:x 2 :x)"],
  },
  "not= a b": { expansion: "(not (= $a $b))", doc: "The opposite of `=`." },
  "not== a b": { expansion: "(not (== $a $b))", aliases: ["/="], doc: "The opposite of `==`." },
});

/** Checks the word between the target and the source of a loop. */
export function expectIn({ expander, operands: [, word] }: SloshContext): void {
  if (nameOf(word.value) !== "in") expander.malformed("expected the word `in` here", word.span);
}
