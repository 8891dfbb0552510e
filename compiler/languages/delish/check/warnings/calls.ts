// Calls of the script's own functions with too few or too many arguments. Those of built-ins are in `operations.ts`.

import type { Diagnostics } from "../../../../source/diagnostics.ts";
import { warnAboutCount } from "../../../shared/warnings/arity.ts";
import { isRequired } from "../../syntax/queries.ts";
import type { Outline } from "./outline.ts";

export function warnAboutCalls(outline: Outline, diagnostics: Diagnostics): void {
  const { script } = outline;
  for (const { name, args, span } of outline.all("call")) {
    const callee = script.functions.get(name.text);
    if (!callee) continue;
    const { positionals, statement } = callee;
    const min = positionals.findLastIndex(isRequired) + 1;
    const max = script.takesSurplus(statement.body) ? Infinity : positionals.length;
    const count = args.filter(({ kind }) => kind !== "flagArgument").length;
    if (count >= min && count <= max) continue;
    const flag = args.find((arg, index) => arg.kind === "flagArgument" && !arg.value && index < args.length - 1);
    const hint =
      count < min
        ? `${positionals[min - 1].names[0].text} has a type and no default, so it is required`
        : flag?.kind === "flagArgument"
          ? `in a call, a flag's value follows \`=\`: \`${flag.name.text}=…\``
          : "the rest are dropped: take them with `arg` or `$@`";
    warnAboutCount(diagnostics, name.text, { min, max }, count, span, hint);
  }
}
