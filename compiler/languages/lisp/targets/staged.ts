// A program that takes the compiler along is its own source, and a call of its language's session.

import { apply, array, definition, literal, RUNTIME } from "../../../ir/builders.ts";
import type { Node } from "../../../ir/nodes.ts";
import { ANY } from "../../../ir/types.ts";
import type { SourceFile } from "../../../source/source-file.ts";
import type { Compilation, Unit } from "../../shared/front-end.ts";

/** The files that a script names, each with the path by which it does. */
export type Carried = [path: string, name: string, text: string][];

/** The first arguments of `runStaged`: the script's text, its name, and the files that it carries. */
export function carrying(source: SourceFile, files: Iterable<[string, SourceFile]>, { nameOf }: Compilation): Node[] {
  const carried = Array.from(files, ([path, file]) =>
    array([path, nameOf(file), file.text].map((text) => literal(text))),
  );
  return [literal(source.text), literal(nameOf(source)), array(carried)];
}

/** The session's `runStaged` takes `args`, and then the names that a library exports. */
export function stagedUnit(language: string, args: Node[], exported: string[] | undefined): Unit {
  const names = exported && [...new Set(exported)];
  const run = {
    module: `${RUNTIME}/${language}-session`,
    name: "runStaged",
    effect: "async",
    returnType: ANY,
  } as const;
  const main = definition([], apply(run, names ? [...args, array(names.map((name) => literal(name)))] : args));
  return { main, exports: names?.map((name) => ({ name })) ?? [] };
}
