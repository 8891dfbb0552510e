// The pipeline as far as an editor needs it: the front end, which fills the index. Compiling never loads this.

import { isOverflow } from "../../runtime/core/errors/errors.ts";
import { lower, type Options, type Script } from "../compile.ts";
import { decodeSource } from "../source/decode.ts";
import { CompileError, Diagnostics } from "../source/diagnostics.ts";
import { Loader } from "../source/loader.ts";
import { SymbolIndex } from "../source/symbol-index.ts";

/** Discards errors, so that a front end never reaches the limit on their number and stops. */
class SilentDiagnostics extends Diagnostics {
  override error(): void {}

  override absorb(error: unknown): void {
    if (!(error instanceof CompileError)) throw error;
  }
}

/** Indexes a script and the files that it loads. Returns undefined if the front end cannot recover from an error. */
export async function indexScript(
  { name, path, content }: Script,
  { host, language }: Pick<Options, "host" | "language">,
): Promise<SymbolIndex | undefined> {
  const index = new SymbolIndex();
  try {
    const loader = new Loader(host, decodeSource(name, path, content));
    await lower(loader, new SilentDiagnostics(), { host, language }, index);
  } catch (error) {
    if (error instanceof CompileError || isOverflow(error)) return undefined;
    throw error;
  }
  for (const finish of index.pending) finish();
  return index;
}
