// `deli run`.

import type { Script } from "../../compiler/compile.ts";
import type * as Runtime from "../../runtime/index.ts";
import { CacheSlot } from "../../compiler/driver/cache/cache.ts";
import { readScript, scriptFromText } from "../../compiler/driver/system/files.ts";
import { evaluateFragment, runtimeModule, saveBytecodeAtExit } from "../loader/modules.ts";
import { UsageError } from "../../compiler/driver/usage/error.ts";
import { HelpRequest, isStderrTerminal, isStdinTerminal, writeStderr } from "../shared/output.ts";

interface Invocation {
  /** Absent for the interactive shell. */
  script?: Script;
  /** Text that has no file may hold secrets and seldom comes again, so it is not cached. */
  cacheable: boolean;
  args: string[];
  lang?: string;
  trace?: boolean;
  stepping?: boolean;
}

/** Returns a status only if the script does not start. */
export async function runCommand(words: string[]): Promise<number | void> {
  const { script, cacheable, args, lang, trace, stepping } = parseInvocation(words);
  if (!script) return (await import("./repl.ts")).startShell(lang, undefined, trace);
  const slot = cacheable && !stepping ? new CacheSlot(script, lang) : undefined;
  const warns = isStderrTerminal();
  let compiled = await slot?.read();
  if (!compiled || (warns && !compiled.warnings)) {
    const { compileToRun } = await import("../../compiler/driver/run.ts");
    const { output, errors, warnings, inputs } = await compileToRun(script, {
      lang,
      stepping,
      warns,
      configured: true,
      asFragment: true,
    });
    if (!output) return (writeStderr(errors), 1);
    compiled = { code: output.code, warnings: warns ? warnings : undefined };
    slot?.write(inputs, compiled);
  }
  if (warns && compiled.warnings!.length > 0)
    (await import("../shared/diagnostics.ts")).printDiagnostics(compiled.warnings!);
  if (slot) saveBytecodeAtExit();
  const runtime = runtimeModule("deli-shell/runtime") as typeof Runtime;
  const [main, listing] = evaluateFragment(compiled.code) as Parameters<typeof runtime.runProgram>;
  const launcher = process.argv[1];
  process.argv = [process.argv[0], script.name, ...args];
  return runtime.runProgram(main, listing, { isTracing: trace, launcher });
}

function parseInvocation([...args]: string[]): Invocation {
  let lang: string | undefined;
  let trace = false;
  let text = false;
  let stepping = false;
  while (/^-./.test(args[0] ?? "")) {
    const option = args.shift()!;
    if (option === "--") break;
    if (option === "-h" || option === "--help") throw new HelpRequest();
    if (option === "-c") text = true;
    else if (option === "-i") stepping = true;
    else if (/^(?:-d+|--trace)$/.test(option)) trace = true;
    else if (/^--lang(?:=|$)/.test(option)) lang = option.slice("--lang=".length) || (args.shift() ?? "");
    else
      throw new UsageError(`unknown option ${option}`, "A script's own options go after its name. Try `deli --help`.");
  }
  const first = args.shift();
  if (first === undefined && !text && (stepping || (lang !== undefined && isStdinTerminal())))
    return { cacheable: false, args, lang, trace };
  if (first === undefined) throw new UsageError(text ? "-c needs the text of a script" : "name a script to run");
  const script = text ? scriptFromText("-c", first) : readScript(first);
  return { script, cacheable: !text && first !== "-" && !first.startsWith("/dev/"), args, lang, trace, stepping };
}
