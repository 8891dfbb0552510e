// The record's notation for a built-in, and the rules for changing one.
//
//     member String.split S:String SEP:String?
//     function Path.mkdir P:Path P:Path... -p:Boolean -m:Integer
//     variable pi
//
// `?` marks an optional parameter, `...` takes any number of arguments, and `A|B` is either type. A `member` is a
// function that can also be called on a value, as in `$text.split`.

interface Parameter {
  name: string;
  type: string;
  count: "one" | "optional" | "rest";
}

interface Signature {
  kind: string;
  name: string;
  positionals: Parameter[];
  flags: Parameter[];
}

/** Splits at spaces outside parentheses, so that the `(name value)` of a special form stays one word. */
function splitWords(text: string): string[] {
  const words = [""];
  let depth = 0;
  for (const character of text) {
    if (character === "(") depth++;
    if (character === ")") depth--;
    if (character === " " && depth === 0) words.push("");
    else words[words.length - 1] += character;
  }
  return words.filter(Boolean);
}

function parseParameter(word: string): Parameter {
  const [, name, type = "Any", suffix] = /^(.*?)(?::([A-Z][\w|]*))?(\?|\.\.\.)?$/.exec(word)!;
  return { name, type, count: suffix === "?" ? "optional" : suffix === "..." ? "rest" : "one" };
}

function parseSignature(line: string): Signature {
  const [kind, name, ...words] = splitWords(line);
  const parameters = words.map(parseParameter);
  const isFlag = (parameter: Parameter): boolean => parameter.name.startsWith("-");
  return { kind, name, positionals: parameters.filter((each) => !isFlag(each)), flags: parameters.filter(isFlag) };
}

/** The types that a parameter of each type takes besides its own. */
const ALSO_ACCEPTS: Record<string, string[]> = { Number: ["Integer", "Decimal"], Path: ["String"] };

function accepts(present: string, released: string): boolean {
  const expand = (union: string): string[] =>
    union.split("|").flatMap((type) => [...(type === "Number" ? [] : [type]), ...(ALSO_ACCEPTS[type] ?? [])]);
  const accepted = expand(present);
  return accepted.includes("Any") || expand(released).every((type) => accepted.includes(type));
}

/** The parameter that each of `count` arguments goes to, if that count is valid. Optional ones fill from the left. */
function bindArguments(parameters: Parameter[], count: number): Parameter[] | undefined {
  const spare = count - parameters.filter((parameter) => parameter.count === "one").length;
  if (spare < 0) return undefined;
  const filled = parameters.filter((parameter) => parameter.count === "optional").slice(0, spare);
  const bound = parameters.flatMap((parameter) => {
    if (parameter.count === "rest") return Array<Parameter>(spare - filled.length).fill(parameter);
    return parameter.count === "one" || filled.includes(parameter) ? [parameter] : [];
  });
  return bound.length === count ? bound : undefined;
}

/** Tries each count of arguments, since `[FROM] TO` and `[FROM] [TO]` both take one but do different things with it. */
function positionalChange(released: Parameter[], present: Parameter[]): string | undefined {
  for (let count = 0; count <= released.length + present.length + 1; count++) {
    const [before, after] = [bindArguments(released, count), bindArguments(present, count)];
    if (!before) continue;
    if (!after) return `it no longer takes ${count} argument${count === 1 ? "" : "s"}`;
    for (const [index, { name, type }] of before.entries()) {
      if (after[index].name !== name) return `argument ${index + 1} was ${name}, and is ${after[index].name}`;
      if (!accepts(after[index].type, type)) return `${name} took ${type}, and takes ${after[index].type}`;
    }
  }
}

function flagChange(released: Parameter[], present: Parameter[]): string | undefined {
  for (const { name, type } of released) {
    const flag = present.find((each) => each.name === name);
    if (!flag) return `the flag ${name} is gone`;
    // A Boolean flag stands alone. With any other type, even a wider one, it would consume the next argument.
    const isCompatible = type === "Boolean" ? flag.type === type : accepts(flag.type, type);
    if (!isCompatible) return `${name} took ${type}, and takes ${flag.type}`;
  }
}

/** Explains each released built-in that can no longer be used in every way that it could. */
export function breakingChanges(released: string[], present: string[]): string[] {
  // A keyword may have the name of a function.
  const keyOf = ({ kind, name }: Signature): string => (kind === "keyword" ? `keyword ${name}` : name);
  const byKey = new Map(present.map(parseSignature).map((signature) => [keyOf(signature), signature]));
  const changeOf = (before: Signature): string | undefined => {
    const after = byKey.get(keyOf(before));
    if (!after) return "it is gone";
    if (after.kind !== before.kind && !(before.kind === "function" && after.kind === "member"))
      return `it was a ${before.kind}, and is a ${after.kind}`;
    return positionalChange(before.positionals, after.positionals) ?? flagChange(before.flags, after.flags);
  };
  return released.map(parseSignature).flatMap((signature) => {
    const change = changeOf(signature);
    return change ? [`${signature.name}: ${change}`] : [];
  });
}
