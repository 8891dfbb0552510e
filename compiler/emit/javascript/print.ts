// ESTree to text and source map.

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

/** Sets functions off with a blank line, and writes what astring would lose of a script's own JavaScript. */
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

/** `sources` has the text of each file, by the name that the tree's places use. */
export async function printWithMap(
  tree: ES.Program,
  sources: Map<string, string>,
): Promise<{ code: string; map: SourceMap }> {
  const map = new (await import("source-map")).SourceMapGenerator();
  type Mapping = { original: ES.Position & { source: string }; generated: ES.Position };
  const addMapping = ({ original, generated }: Mapping): void => {
    const { line, column, source } = original;
    map.addMapping({
      source,
      original: { line, column },
      generated: { line: generated.line, column: generated.column },
    });
  };
  const code = generate(tree, { generator: PRINTER, sourceMap: { addMapping } as unknown as SourceMapGenerator });
  for (const [name, text] of sources) map.setSourceContent(name, text);
  return { code, map: map.toJSON() };
}
