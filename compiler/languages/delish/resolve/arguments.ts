// Settles what the parser cannot tell about arguments in parentheses: whether a flag is passed or its value, and whether
// the name in `$a.map(twice)` is passed or called. Without `strict`, `f(x)` has always meant `f (x)`, and still does.

import { parametersOf, takesFlag, type Builtin } from "../builtins/builtin.ts";
import { membersNamed } from "../builtins/index.ts";
import type { Application } from "../syntax/nodes.ts";
import { isBareName, isHigherOrder } from "../syntax/queries.ts";
import type { Script } from "./script.ts";
import { isBuiltin } from "./symbols.ts";

export function settleArguments(call: Application, script: Script, isDeclared: (flag: string) => boolean): void {
  const { args } = call;
  const isStrict = script.isStrict(call);
  const hasOldReading = !isStrict && call.kind !== "invoke" && args.length === 1;

  const isPassed = (flag: string): boolean => {
    if (isStrict || (!hasOldReading && !isDeclared(flag))) return true;
    const builtins = builtinsCalledBy(call, script).filter((builtin) => takesFlag(builtin, flag));
    if (!isDeclared(flag)) return builtins.length > 0;
    // An Object's own function may have the built-in's name, and `Path.mkdir(-p)` needs a folder more than a flag.
    if (call.kind === "member") return builtins.length > 0 && !script.survey.hasOtherFunctions;
    return builtins.some((builtin) => !hasOldReading || parametersOf(builtin).length === 0);
  };
  for (const [index, arg] of args.entries())
    if (arg.kind === "flag" && isPassed(arg.name.text)) args[index] = { ...arg, kind: "flagArgument" };

  const last = args.at(-1);
  if (!last || !isHigherOrder(call) || !isBareName(last)) return;
  // Calling the function instead would make sense only if it could give another.
  const mayGiveFunction =
    script.survey.hasOtherFunctions && !script.functions.get(last.name.text)?.statement.body.hasArrow;
  if (!hasOldReading || !mayGiveFunction)
    args[args.length - 1] = { kind: "functionName", name: last.name, span: last.span };
}

function builtinsCalledBy(call: Application, script: Script): Builtin[] {
  if (call.kind === "member") return call.key.kind === "name" ? membersNamed(call.key.text) : [];
  const callee = call.kind === "call" && script.calleeNamed(call.name.text);
  return callee && isBuiltin(callee) ? [callee] : [];
}
