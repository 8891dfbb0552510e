// `Type(x)`. The casts here turn a name into what it names, and so take along a table of what that may be.

import { array, definition, lambda, literal, site } from "../../../../ir/builders.ts";
import type { Node } from "../../../../ir/nodes.ts";
import type { NodeOf } from "../../syntax/nodes.ts";
import * as T from "../../types.ts";
import type { Lowerer } from "../lowerer.ts";
import { convert } from "../operations/conversions.ts";
import { impure } from "../operations/library.ts";
import { functionNamed } from "./calls.ts";
import { peekVariable, withFunctionFlags } from "./variables.ts";

export function lowerCast(cx: Lowerer, cast: NodeOf<"cast">): Node {
  const { script, linkage } = cx;
  const [value, at] = [cx.expression(cast.value), site(cast.span)];
  switch (cast.type.text) {
    case "Identifier": {
      const entry = (name: string): Node =>
        array([literal(name), functionNamed(cx, name, linkage.identified, cast.span)]);
      return impure("toIdentifier", T.IDENTIFIER, value, array(script.functionsNamedBy(cast).map(entry)), at);
    }
    case "Variable": {
      const reader = (name: string): Node =>
        lambda(definition([], linkage.store(peekVariable(cx, script.globals.get(name)!))));
      const entry = (name: string): Node => array([literal(name.slice(1)), reader(name)]);
      return impure("toVariable", T.VARIABLE, value, array(script.globalsNamedBy(cast).map(entry)), at);
    }
    case "Arg":
      return withFunctionFlags(cx, impure("toArg", T.ARG, value, at), cast);
    default:
      return convert(linkage, cast.type.text, value, at, script.isStrict(cast));
  }
}
