// Loads a source file on behalf of a running program.

import { absolutePath, onFile, type Site } from "../../../runtime/index.ts";
import { decodeSource, checkInterpreter } from "../../source/decode.ts";
import { MAX_SOURCE_BYTES } from "../../source/limits.ts";
import type { SourceFile } from "../../source/source-file.ts";

export function loadSource(name: string, at: Site): SourceFile {
  const content = onFile("read", name, at, (fs, file) => fs.readFile(file, MAX_SOURCE_BYTES));
  const source = decodeSource(name, absolutePath(name), content);
  checkInterpreter(source);
  return source;
}
