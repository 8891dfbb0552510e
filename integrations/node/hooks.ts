// Node's module hooks for importing scripts, in their asynchronous and synchronous forms.

import type { LoadFnOutput, LoadHook, LoadHookContext } from "node:module";
import { fileURLToPath } from "node:url";
import { kindOfQuery, SCRIPT_PATH, type ImportKind } from "../shared/imports.ts";
import type { Translation } from "./source.ts";

function scriptAt(url: string, { conditions }: LoadHookContext): [file: string, kind: ImportKind] | undefined {
  const { protocol, pathname, search } = new URL(url);
  const isScript = protocol === "file:" && SCRIPT_PATH.test(pathname) && !conditions?.includes("require");
  const kind = isScript && kindOfQuery(search);
  return kind ? [fileURLToPath(url), kind] : undefined;
}

function moduleOf(translation: Translation): LoadFnOutput {
  if ("source" in translation) return { format: "module", source: translation.source, shortCircuit: true };
  // The compiler's own stack would only bury the location in the script.
  throw Object.assign(new SyntaxError(translation.errors), { stack: `SyntaxError: ${translation.errors}` });
}

/** For `register`, which runs it in a thread of its own. */
export const load: LoadHook = async (url, context, next) => {
  const script = scriptAt(url, context);
  return script ? moduleOf(await (await import("./source.ts")).translate(...script)) : next(url, context);
};

/** For `registerHooks`. The compiler is async, so it runs in another process. */
export function loadSync(
  url: string,
  context: LoadHookContext,
  next: (url: string, context: LoadHookContext) => LoadFnOutput,
): LoadFnOutput {
  const script = scriptAt(url, context);
  if (!script) return next(url, context);
  const translator = fileURLToPath(new URL("node-translator.js", import.meta.url));
  const answer = process
    .getBuiltinModule("node:child_process")
    .execFileSync(process.execPath, ["--", translator, ...script], {
      env: { ...process.env, NODE_OPTIONS: "" },
      encoding: "utf8",
      maxBuffer: Infinity,
    });
  return moduleOf(JSON.parse(answer) as Translation);
}
