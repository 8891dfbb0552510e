// Prints ESTree as text, with or without a source map.

import { generate, GENERATOR, type Generator, type State } from "astring";
import type * as ES from "estree";
import type { SourceMapGenerator } from "source-map";
import { checkHeapLimit } from "../../source/heap-limit.ts";
import type { Parenthesised } from "./estree.ts";

export interface SourceMap {
  version: number;
  sources: string[];
  sourcesContent?: string[];
  names: string[];
  mappings: string;
}

function writeList(nodes: ES.Expression[], state: State): void {
  for (const [index, node] of nodes.entries()) {
    state.write(index === 0 ? "(" : ", ");
    (PRINTER[node.type] as (node: ES.Node, state: State) => void)(node, state);
  }
  state.write(")");
}

/** Adds a blank line after a function, and keeps the parentheses and import options that astring would drop. */
const PRINTER: Generator & { ParenthesizedExpression(node: Parenthesised, state: State): void } = {
  ...GENERATOR,
  ParenthesizedExpression: ({ expression }, state) => writeList([expression], state),
  ImportExpression({ source, options }, state) {
    state.write("import");
    writeList(options ? [source, options] : [source], state);
  },
  Identifier(node, state) {
    checkHeapLimit();
    GENERATOR.Identifier.call(this, node, state);
  },
  FunctionDeclaration(node, state) {
    GENERATOR.FunctionDeclaration.call(this, node, state);
    state.write("\n");
  },
};

export function printTree(tree: ES.Program): string {
  return generate(tree, { generator: PRINTER });
}

/** `sources` has the text of each file, by the name that the tree's locations use. */
export async function printWithMap(
  tree: ES.Program,
  sources: Map<string, string>,
): Promise<{ code: string; map: SourceMap }> {
  const map = new (await import("source-map")).SourceMapGenerator();
  type Mapping = { original: ES.Position & { source: string }; generated: ES.Position };
  const addMapping = ({ original, generated }: Mapping): void => {
    const { line, column, source } = original;
    const position = { line: generated.line, column: generated.column };
    map.addMapping({ source, original: { line, column }, generated: position });
  };
  const code = generate(tree, { generator: PRINTER, sourceMap: { addMapping } as unknown as SourceMapGenerator });
  for (const [name, text] of sources) map.setSourceContent(name, text);
  return { code, map: map.toJSON() };
}
