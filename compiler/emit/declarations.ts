// Generates the `.d.mts` for a script that is compiled for JavaScript to import.

import { camelCase } from "../../runtime/core/text/text.ts";
import type { Export, ExportedParameter } from "../ir/nodes.ts";
import { isIdentifierName } from "./javascript/estree.ts";
import { exportedNames } from "./module.ts";
import { isReserved, toIdentifier } from "./javascript/names.ts";

// The empty interfaces merge with the real ones, and replace them for a user with neither the DOM's types nor Node's.
const MAIN_DECLARATIONS = `declare global {
  interface AbortSignal {}
  interface URL {}
}

/** Runs the whole script afresh, and gives its status. */
export default function main(
  args?: readonly string[],
  options?: { cwd?: string | URL; env?: Record<string, string | undefined>; signal?: AbortSignal },
): Promise<number>;
`;

export function declarationsFor(kind: "module" | "main", exports: Export[]): string {
  if (kind === "main") return MAIN_DECLARATIONS;
  const byName = new Map(exports.map((each) => [each.name, each]));
  const locals = new UniqueNames();
  const parts = Array.from(exportedNames(exports), ([name, spellings]) => {
    const local = locals.name(name);
    // TypeScript before 5.6 cannot read a quoted export, so one is declared only where there is no other name.
    const identifiers = spellings.filter(isIdentifierName);
    const names = identifiers.length > 0 ? identifiers : spellings.map((spelling) => JSON.stringify(spelling));
    const specifiers = names.map((each) => (each === local ? each : `${local} as ${each}`));
    return `${declare(local, byName.get(name)!)}export { ${specifiers.join(", ")} };\n`;
  });
  return parts.join("\n") || "export {};\n";
}

function declare(local: string, { doc, signature }: Export): string {
  if (!signature) return `${comment([doc], "")}declare const ${local}: any;\n`;
  const { parameters, options, variadic } = signature;
  const parameterNames = new UniqueNames();
  const names = parameters.map(({ name }) => parameterNames.name(name));
  const lastRequired = parameters.findLastIndex(({ optional }) => !optional);
  const declared = parameters.map(({ type, optional }, index) =>
    index > lastRequired ? `${names[index]}?: ${type}` : `${names[index]}: ${type}${optional ? " | undefined" : ""}`,
  );
  const lines = [doc, ...parameters.map((each, index) => each.doc && `@param ${names[index]} ${each.doc}`)];
  const overload = (list: string[]): string =>
    `${comment(lines, "")}declare function ${local}(${list.join(", ")}): Promise<any>;\n`;
  const rest = variadic ? overload([...declared, `...${parameterNames.name("rest")}: unknown[]`]) : "";
  if (options.length === 0) return rest || overload(declared);

  // The options may follow any number of the optional arguments.
  const name = parameterNames.name("options");
  const type = `{\n${options.map(option).join("")}}`;
  const shorter = declared.slice(lastRequired + 1).map((_, extra) => {
    const given = declared.slice(0, lastRequired + 1 + extra).map((each) => each.replace("?:", ":"));
    return overload([...given, `${name}: ${type}`]);
  });
  return [overload([...declared, `${name}?: ${type}`]), ...shorter, rest].join("");
}

function option({ name, type, doc }: ExportedParameter): string {
  const key = camelCase(name);
  return `${comment([doc], "  ")}  ${isIdentifierName(key) ? key : JSON.stringify(key)}?: ${type};\n`;
}

function comment(paragraphs: (string | undefined)[], indent: string): string {
  const lines = paragraphs.flatMap((text) => (text ? text.replaceAll("*/", "*\\/").split("\n") : []));
  if (lines.length < 2) return lines.map((line) => `${indent}/** ${line} */\n`).join("");
  return `${indent}/**\n${lines.map((line) => `${`${indent} * ${line}`.trimEnd()}\n`).join("")}${indent} */\n`;
}

class UniqueNames {
  private readonly taken = new Set<string>();

  name(wanted: string): string {
    let name = toIdentifier(wanted);
    while (this.taken.has(name) || isReserved(name)) name += "_";
    this.taken.add(name);
    return name;
  }
}
