// Source files that a program reads while it runs.

import { absolutePath, fs, onFile, readAtMost, type Site } from "../../runtime/index.ts";
import { decodeSource, refuseOtherInterpreter } from "../decode.ts";
import { LARGEST_SOURCE } from "../limits.ts";
import type { SourceFile } from "../source.ts";

export function loadSource(name: string, at: Site): SourceFile {
  const content = onFile("read", name, at, (file) => {
    const fd = fs.openSync(file, "r");
    try {
      return readAtMost(fd, LARGEST_SOURCE);
    } finally {
      fs.closeSync(fd);
    }
  });
  const source = decodeSource(name, absolutePath(name), content);
  refuseOtherInterpreter(source);
  return source;
}
