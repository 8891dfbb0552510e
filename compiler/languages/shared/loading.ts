// Loads a source file on behalf of a running program.

import { absolutePath, fs, onFile, readAtMost, type Site } from "../../../runtime/index.ts";
import { decodeSource, checkInterpreter } from "../../source/decode.ts";
import { MAX_SOURCE_BYTES } from "../../source/limits.ts";
import type { SourceFile } from "../../source/source-file.ts";

export function loadSource(name: string, at: Site): SourceFile {
  const content = onFile("read", name, at, (file) => {
    const fd = fs.openSync(file, "r");
    try {
      return readAtMost(fd, MAX_SOURCE_BYTES);
    } finally {
      fs.closeSync(fd);
    }
  });
  const source = decodeSource(name, absolutePath(name), content);
  checkInterpreter(source);
  return source;
}
