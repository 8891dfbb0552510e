// `strict` programs in which each expression has one type, and mutants of them with one operand of another type.
//
// A type is a name, or one with `[]` for an Array of such items, `{}` for an Object with them under `a` and `b`, or
// `()` for a Function of an Integer that gives one. In a form:
//
// - `#Type` is an expression, and `!Type` a literal, for an operand that may be skipped. `T` is the form's own type,
//   and `U` any other. `Small` is an Integer that is safe as a size.
// - `@Type` is a new variable for the blocks of the form, and `%Type` one for the statements after it. With `?` after
//   the type it may be None.
// - `&Type` is a variable that exists, and `#Block` some statements.
// - `«` and `»` enclose a statement, so that a run can tell whether it was reached.

import { Dice, shapes } from "../dice.ts";
import { builtinForms } from "./builtins.ts";

const LITERALS: Record<string, string[]> = {
  Integer: shapes("1 ¦ 2 ¦ 7 ¦ -3 ¦ 0x1F ¦ 1_000 ¦ 2m ¦ 4KiB"),
  Small: shapes("1 ¦ 2 ¦ 3 ¦ 0x2"),
  Decimal: shapes("1.5 ¦ 2.0 ¦ -0.25 ¦ 100ms"),
  String: shapes(`"a" ¦ "12" ¦ 'b c' ¦ "é"`),
  Boolean: shapes("true ¦ false"),
  Path: shapes("(./a) ¦ (./b/c.txt)"),
  DateTime: shapes("(2031-04-05T06:07:08Z)"),
  Regex: shapes("r/a/ ¦ r/[0-9]+/i"),
  Error: shapes("ENOENT"),
  Signal: shapes("SIGINT"),
  Arg: shapes('Arg("v")'),
  Result: shapes("(run echo 12)"),
  None: shapes("(none)"),
  Array: shapes('[1, "a"] ¦ [[1]]'),
  Object: shapes('[:] ¦ [c: 1, d: "a"]'),
  "[]": shapes("[!T] ¦ [!T, !T]"),
  "{}": shapes("[a: !T, b: !T]"),
  "()": shapes("({ $_: Integer => !T })"),
};

const OPERATIONS: Record<string, string[]> = {
  Integer: shapes(`
    (#Integer + #Integer) ¦ (#Integer - #Integer * #Integer) ¦ (#Integer / #Small) ¦ (#Integer % #Small) ¦ (-(#Integer))
    ((#Small) ** #Small) ¦ (#Integer shl #Small) ¦ (#Integer shr #Small) ¦ (#Integer xor #Integer)
    Integer(#Decimal) ¦ Integer(#Boolean) ¦ Integer(#U[]) ¦ Integer(#Object) ¦ Integer(#Signal) ¦ Integer("12")
    ({ => $@.len })(...#U[])`),
  Decimal: shapes(`
    (#Decimal + #Integer) ¦ (#Integer * #Decimal) ¦ (#Decimal - #Decimal) ¦ (#Decimal / #Small) ¦ (#Decimal % #Small)
    ((#Decimal) ** #Small) ¦ (-(#Decimal)) ¦ (#DateTime - #DateTime) ¦ Decimal(#Integer) ¦ Decimal(#DateTime)`),
  String: shapes(`
    (#String + #String) ¦ (#String + #Integer) ¦ (#Path + #Path) ¦ (#Result + #String) ¦ String(#U) ¦ type(#U)
    "<$(#Integer)>" ¦ "$(#Path) $(#String)" ¦ ((#String)[#Small] ?? !String) ¦ (#String)[#Small..#Small]
    (#String)[0..<#Small] ¦ (#Path).upper ¦ (#Result).trim ¦ ((#String)?.upper ?? !String)`),
  Boolean: shapes(`
    (#Integer < #Decimal) ¦ (#String >= #Path) ¦ (#DateTime <= #DateTime) ¦ (#U == #U) ¦ (#Integer != #Decimal)
    (#String == #Path) ¦ (#U == (none)) ¦ (#String =~ #Regex) ¦ (#Path !~ #String) ¦ (not #Boolean) ¦ (not #String)
    (#Boolean and !Boolean) ¦ (true and #Integer) ¦ (false or #Boolean) ¦ (#Boolean xor #Boolean) ¦ Boolean(#String)`),
  Path: shapes(`
    (#Path / #String) ¦ (#Path / #Path) ¦ (#Path + #String) ¦ Path(#String) ¦ Path(#Integer) ¦ Path(#String[])`),
  DateTime: shapes("(#DateTime + #Integer) ¦ (#DateTime - #Decimal) ¦ DateTime(#Integer) ¦ DateTime(#Decimal)"),
  Regex: shapes("Regex(#String) ¦ Regex(#String[]) ¦ Regex(#Regex)"),
  Error: shapes("Error(#Small)"),
  Signal: shapes("Signal(#Small)"),
  Arg: shapes("(#Arg + #Arg) ¦ Arg(#Arg)"),
  Array: shapes("Array(#String) ¦ Array(#Path) ¦ Array(#Object) ¦ Array(#Integer) ¦ (#U[] + #String) ¦ [#U, #Integer]"),
  Object: shapes(`
    Object(#U[]) ¦ Object(#Integer) ¦ (#U{} - #String) ¦ (#Object + #U{}) ¦ [...#Object, c: #U] ¦ ["$(#String)": #U]`),
  "Integer[]": shapes("(#Small..#Small) ¦ (0..<#Small)"),
  "[]": shapes(`
    [#T] ¦ [#T, #T] ¦ [...#T[], #T] ¦ [...#T[], ...#T[]] ¦ (#T[] + #T[]) ¦ (#T[] - #T[]) ¦ (#T[])[0..#Small]
    (#U[]).map({ @U => «#T» }) ¦ (#Integer[]).map(#T()) ¦ (#T[]).filter({ @T => «#Boolean» }) ¦ Array(#T[])
    (Array.map(#U[]) { @U => #Block; «#T» }) ¦ (#T[]).reverse ¦ (#T{}).values ¦ (#T[]).sort({ @T => «#Integer» })`),
  "{}": shapes("[a: #T, b: #T] ¦ [...#T{}, b: #T] ¦ [...#T{}] ¦ (#T{} + #T{}) ¦ Object(#T{})"),
  "()": shapes("({ @Integer: Integer => «#T» }) ¦ ({ @Integer: Integer => #Block; «return #T» })"),
};

/** These give a value of any type. */
const GENERIC = shapes(`
  ((#T[])[#Small] ?? !T) ¦ ((#T[]).0 ?? !T) ¦ ((#T[]).last ?? !T) ¦ (#T{}).a ¦ (#T{})["b"] ¦ ((#T{})?.c ?? !T)
  ((#T{})?[!String] ?? !T) ¦ ((none) ?? #T) ¦ (#T ?? !T) ¦ (#T())(#Integer) ¦ (#T())(...[!Integer])
  (if #Boolean { «#T» } else { «#T» }) ¦ ((if #String { «#T» }) ?? !T) ¦ (match #U { #U => { «#T» }; else => { «#T» } })
  (match #Integer { #Small..9, 20 => { «#T» }; else => { «#T» } })
  (match #String { #Regex => { «#T» }; "a" => { «#T» }; else => { «#T» } })`);

const STATEMENTS = shapes(`
  %T = #T ¦ %T = #T ¦ %T = #T ¦ local %T = #T ¦ out #String, #U ¦ &T = #T ¦ &T[] += #T[] ¦ &T{}.a = #T ¦ &T{}["b"] = #T
  &Integer += #Integer ¦ &Integer %= #Small ¦ &Decimal *= #Integer ¦ &Path /= #String ¦ &String += #Decimal
  &Integer{}.a -= #Integer ¦ &Integer{}[#String] += #Integer ¦ &T[][!Small] = #T ¦ $full = [#T, #T]; $full[#Small] = #T
  [%T?, %T?] = #T[] ¦ [%T?, ...%T[]] = #T[] ¦ [a: %T, b: %T] = #T{} ¦ [a: [%T?], ...%Object] = #T[]{}
  if #Boolean { #Block } else if !Boolean { #Block } else { #Block }
  if #Integer { #Block } ¦ (#Boolean) or out !String
  for @T in #T[] { #Block } ¦ for @Integer, @T in #T[] { #Block } ¦ for @String, @T in #T{} { #Block }
  for @Integer in #Small..#Small { #Block } ¦ for @String in #String { #Block } ¦ for [a: @T] in [#T{}] { #Block }
  while #Boolean { #Block; break } ¦ match #Integer { #Integer => { #Block }; else => { #Block } }`);

/** What can be the written type of a function's argument. */
const PARAMETERS = shapes("Integer ¦ Decimal ¦ String ¦ Boolean ¦ Path ¦ DateTime ¦ Regex ¦ Array ¦ Object");
const COMMON = shapes("Integer ¦ Integer ¦ Decimal ¦ String ¦ String ¦ Boolean ¦ Path ¦ DateTime");
const RARE = shapes("Regex ¦ Error ¦ Signal ¦ Arg ¦ Array ¦ Object");
const ONLY_WRONG = shapes("None ¦ Result ¦ Integer()");

for (const [type, form] of builtinForms(Object.keys(LITERALS))) (OPERATIONS[type] ??= []).push(form);

const HOLE = /([#!@%&])([A-Z][A-Za-z]*)((?:\[\]|\{\}|\(\))*)(\??)/g;

/** A variable, or a call of a named function. */
interface Known {
  type: string;
  form: string;
}

class Generator {
  /** How many expressions there have been. */
  count = 0;
  private names = 0;
  private scope: Known[] = [];

  /** The expression with the number `wrong` gets another type. */
  constructor(
    private readonly dice: Dice,
    private readonly wrong?: number,
  ) {}

  program(): string {
    const lines = Array.from({ length: 2 + this.dice.below(3) }, () =>
      this.dice.below(6) === 0 ? this.definition() : this.statement(2 + this.dice.below(2)),
    );
    return ["strict", ...lines].join("\n");
  }

  private type(): string {
    const { dice } = this;
    return dice.among(dice.below(5) ? COMMON : RARE) + dice.among(["", "", "", "", "", "[]", "{}"]);
  }

  private definition(): string {
    const [name, type] = [`f${++this.names}`, this.type()];
    const [first, second] = [this.dice.among(PARAMETERS), this.dice.among(PARAMETERS)];
    const [form, call] = this.dice.among([
      [`{ @${first}: ${first}, @${second}: ${second} => «#T» }`, `(#${first}, #${second})`],
      [`{ arg @${first}: ${first}; #Block; «return #T» }`, `(#${first})`],
      [`{ arg @${first}: ${first}; arg --n: Integer |= 1; «#T» }`, `(#${first}, --n=#Integer)`],
    ]);
    const body = this.fill(form, type, 2);
    this.scope.push({ type, form: name + call });
    return `${name} = ${body}\n«${this.fill(`%T = ${name}${call}`, type, 1)}»`;
  }

  private statement(depth: number): string {
    const [form, type] = [this.dice.among(STATEMENTS), this.type()];
    const [, name, suffix] = /^&(\w+)((?:\[\]|\{\})?)/.exec(form) ?? [];
    const updated = name && (name === "T" ? type : name) + suffix;
    const first = updated && this.variables(updated).length === 0 ? `«${this.fill("%T = #T", updated, 1)}»; ` : "";
    return `${first}«${this.fill(form, type, depth)}»`;
  }

  private variables(type: string): Known[] {
    return this.scope.filter((known) => known.type === type && known.form.startsWith("$"));
  }

  private fill(form: string, own: string, depth: number): string {
    const [visible, after, other] = [this.scope, [...this.scope], this.type()];
    const bound: Known[] = [];
    const text = form.replace(HOLE, (_, sign: string, name: string, suffix: string, optional: string, at: number) => {
      const isInBlock = name === "Block" || /«(?:return )?$/.test(form.slice(0, at));
      this.scope = [...visible, ...(isInBlock ? bound : [])];
      const type = (name === "T" ? own : name === "U" ? other : name) + suffix;
      if (name === "Block") return this.statement(depth - 1);
      if (sign === "#") return this.expression(type, depth - 1);
      if (sign === "!") return this.literal(type);
      if (sign === "&") return this.dice.among(this.variables(type)).form;
      const variable = `$v${++this.names}`;
      (sign === "@" ? bound : after).push({ type, form: optional ? `(${variable} ?? !${type})` : variable });
      return variable;
    });
    this.scope = after;
    return text;
  }

  private literal(type: string): string {
    const [, inner, suffix] = /^(.*?)(\W\W)?$/.exec(type)!;
    return this.fill(this.dice.among(LITERALS[suffix ?? type]), inner, 0);
  }

  private expression(wanted: string, depth: number): string {
    const { dice } = this;
    const isWrong = this.count++ === this.wrong;
    let type = wanted;
    // A large Integer in the place of a small one would be a matter of value.
    while (isWrong && (type === wanted || (wanted === "Small" && type === "Integer")))
      type = dice.below(4) ? this.type() : dice.among(ONLY_WRONG);
    const known = this.scope.filter((each) => each.type === type && (depth > 0 || !each.form.startsWith("f")));
    if (known.length > 0 && dice.below(depth > 0 ? 3 : 1) === 0) return this.fill(dice.among(known).form, type, depth);
    if (depth <= 0 || type === "Small" || type === "None" || dice.below(6) === 0) return this.literal(type);
    const [, inner, suffix] = /^(.*?)(\W\W)?$/.exec(type)!;
    const own = [...(OPERATIONS[type] ?? []), ...(OPERATIONS[suffix] ?? [])];
    if (own.length === 0 || dice.below(4) === 0) return this.fill(dice.among(GENERIC), type, depth);
    return this.fill(dice.among(own), inner, depth);
  }
}

export function typedProgram(number: number): string {
  return new Generator(new Dice(number)).program();
}

/** It is the same as the `typedProgram` of that number, up to the wrong operand. */
export function mutantProgram(number: number): string {
  const original = new Generator(new Dice(number));
  original.program();
  return new Generator(new Dice(number), new Dice(~number).below(original.count)).program();
}
