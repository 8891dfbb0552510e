// The package's `.d.ts` files. Each is made from its source alone, which spares the build a whole type check.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import type * as TypeScript from "typescript";
import { LANGUAGES } from "../../compiler/source/languages.ts";

/** `sources` has the file behind each name in `dist/`. */
export async function writeDeclarations(root: string, sources: Record<string, string>): Promise<void> {
  // Let esbuild start on the bundles first. `import` would scan all of TypeScript for its exports, which is slow.
  await new Promise((resume) => setImmediate(resume));
  const ts = createRequire(import.meta.url)("typescript") as typeof TypeScript;
  const write = (name: string, text: string): void => writeFileSync(join(root, "dist", `${name}.d.ts`), text);
  mkdirSync(join(root, "dist"), { recursive: true });
  for (const [name, fileName] of Object.entries(sources)) {
    const { outputText, diagnostics = [] } = ts.transpileDeclaration(readFileSync(join(root, fileName), "utf8"), {
      fileName,
      compilerOptions: { stripInternal: true, strict: true },
      reportDiagnostics: true,
    });
    for (const { messageText } of diagnostics)
      throw new Error(`${fileName}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`);
    // Whoever sets up a plugin or the loader is going to import scripts.
    const reference = /\/(?:plugins|node)\//.test(fileName) ? '/// <reference path="./scripts.d.ts" />\n' : "";
    write(name, reference + outputText.replace(/from "\.[./]*\/([\w-]+)\.ts"/g, 'from "./$1.js"'));
  }
  write("scripts", ambientModules());
}

function ambientModules(): string {
  const modules = LANGUAGES.flatMap(({ extensions }) => extensions).map(
    (extension) => `
declare module "*${extension}";
declare module "*${extension}?main" {
  const main: import("./types.js").Main;
  export default main;
}
`,
  );
  return `// Lets TypeScript accept imports of scripts, for a bundler plugin or the Node loader to compile.\n${modules.join("")}`;
}
