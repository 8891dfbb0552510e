// What `deli run` loads only for a script that is not in the cache.

import { compileScript, type Script } from "../compiler/compile.ts";
import { noInputs, type Inputs } from "../compiler/driver/cache.ts";
import { chooseLanguage, report } from "./compiling.ts";
import { runningHost } from "../compiler/driver/hosts.ts";

/** Undefined after errors, which it reports. */
export async function compileToRun(
  script: Script,
  lang: string | undefined,
  stepping?: boolean,
): Promise<{ code: string; inputs: Inputs } | undefined> {
  const inputs = noInputs();
  const { output, diagnostics } = await compileScript(script, {
    host: { ...runningHost(script, inputs), configured: true },
    language: chooseLanguage(lang),
    stepping,
    asFunction: true,
  });
  report(diagnostics.filter(({ severity }) => severity === "error"));
  return output && { code: output.code, inputs };
}
