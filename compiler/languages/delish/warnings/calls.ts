// Calls of the script's own functions with too few or too many arguments. Those of built-ins are in `operations.ts`.

import { warnAboutCount } from "../../shared/warnings/arity.ts";
import type { Subject } from "./subject.ts";

export function warnAboutCalls(subject: Subject): void {
  for (const { name, args, span } of subject.all("call")) {
    const callee = subject.file.functions.get(name);
    if (!callee) continue;
    const { positionals, definition } = callee;
    const min = positionals.findLastIndex(({ type, fallback }) => type && !fallback) + 1;
    const max = definition.rest ? Infinity : positionals.length;
    const count = args.filter(({ kind }) => kind !== "flagArgument").length;
    if (count >= min && count <= max) continue;
    const flag = args.find((arg, index) => arg.kind === "flagArgument" && !arg.value && index < args.length - 1);
    const hint =
      count < min
        ? `${positionals[min - 1].names[0]} has a type and no default, so it is required`
        : flag?.kind === "flagArgument"
          ? `in a call, a flag's value follows \`=\`: \`${flag.spelling}=…\``
          : "the rest are dropped: take them with `arg` or `$@`";
    warnAboutCount(subject.diagnostics, name, { min, max }, count, span, hint);
  }
}
