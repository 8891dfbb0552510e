// `out`, `err` and `$s.out`.

import { apply, block, generic, sharedPrimitive, site, template, withValue } from "../../../../ir/builders.ts";
import type { Node } from "../../../../ir/nodes.ts";
import { UNDEFINED } from "../../../../ir/types.ts";
import { isPure } from "../../../../ir/walk.ts";
import { KEYWORD_OPERANDS } from "../../check/rules/arguments.ts";
import type { NodeOf } from "../../syntax/nodes.ts";
import * as T from "../../types.ts";
import type { Lowerer } from "../lowerer.ts";
import { argumentOf, textOf } from "../operations/conversions.ts";
import { library, typeOf } from "../operations/library.ts";

/** Each item is written before the next is evaluated. Items share a write wherever nothing could tell. */
export function lowerWrite(cx: Lowerer, { stream, items, span }: NodeOf<"write">): Node {
  const at = site(span);
  const write = (target: () => Node, values: Node[]): Node => {
    const steps: Node[] = [];
    let texts: Node[] = [];
    const flush = (name: "print" | "printLine"): void => {
      const standard = stream.kind === "stream" && stream.slot === 1;
      const primitive = sharedPrimitive(standard ? name : `${name}To`, "impure", { checkpoints: "flushing" });
      steps.push(apply(primitive, [...(standard ? [] : [target()]), template(texts), at]));
      texts = [];
    };
    for (const [index, value] of values.entries()) {
      const place = site(items[index].span);
      const text = typeOf(value) & T.STREAM ? undefined : textOf(value, "display", place);
      if (texts.length > 0 && !(text && isPure(text))) flush("print");
      if (text) texts.push(text);
      else steps.push(apply(library("printValue", "async"), [target(), value, place]));
    }
    flush("printLine");
    return block(steps);
  };
  const operands = [stream, ...items].map((expr) => cx.expression(expr));
  const specialise = ([target, ...values]: Node[]): Node => {
    const checked = argumentOf(target, KEYWORD_OPERANDS.out.kind, KEYWORD_OPERANDS.out.what, at);
    const unchanging = checked === target && values.every(isPure) && isPure(target);
    if (stream.kind === "stream" || unchanging) return write(() => ({ ...target }), values);
    return withValue("stream", checked, (saved) => write(saved, values));
  };
  return generic({ name: "write", returnType: () => UNDEFINED, specialise }, operands);
}
