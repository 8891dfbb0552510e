// The pipeline as far as an editor needs it: lowering, which fills the index, and the types. Compiling never loads this.

import { isOverflow } from "../../runtime/core/errors/errors.ts";
import { lower, type Options, type Script } from "../compile.ts";
import { decodeSource } from "../source/decode.ts";
import { CompileError, Diagnostics } from "../source/diagnostics.ts";
import { Loader } from "../source/loader.ts";
import { SymbolIndex } from "../source/symbol-index.ts";
import { checkBindings } from "../passes/variables/definite-assignment.ts";
import { inferTypes } from "../passes/variables/type-inference.ts";

/** Keeps nothing, so that no number of mistakes makes a front end stop. */
class Unheard extends Diagnostics {
  override error(): void {}

  override absorb(error: unknown): void {
    if (!(error instanceof CompileError)) throw error;
  }
}

/** The names of a script and of the files that it names. Undefined after a mistake that no front end gets past. */
export async function indexScript(
  { name, path, content }: Script,
  { host, language }: Pick<Options, "host" | "language">,
): Promise<SymbolIndex | undefined> {
  const index = new SymbolIndex();
  try {
    const loader = new Loader(host, decodeSource(name, path, content));
    const program = await lower(loader, new Unheard(), { host, language }, index);
    checkBindings(program);
    inferTypes(program, true);
  } catch (error) {
    if (error instanceof CompileError || isOverflow(error)) return undefined;
    throw error;
  }
  for (const finish of index.pending) finish();
  return index;
}
