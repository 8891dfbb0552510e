// Finding out what some code uses, by making its IR for a target that only takes notes.

import { literal } from "../../../ir/builders.ts";
import type { Node } from "../../../ir/nodes.ts";
import { walk } from "../../../ir/walk.ts";
import type { Builtin } from "../../shared/builtin.ts";
import type { Code, GlobalName } from "../codegen/scope.ts";
import { Target, type Dialect } from "../codegen/generator.ts";

export interface Uses {
  read: Set<GlobalName>;
  written: Set<GlobalName>;
  builtins: Set<Builtin>;
  /** The constants that are no JavaScript primitives. */
  data: Set<object>;
  /** It takes a continuation that may be entered again. */
  captures: boolean;
}

export function usesOf(code: Code, dialect: Dialect): Uses {
  const survey = new Survey(dialect, { kind: "block", declares: [], body: [] });
  for (const node of [code(survey), survey.root]) {
    walk(node, (inner) => (survey.uses.captures ||= inner.kind === "continuation" && !inner.escapesOnly));
  }
  return survey.uses;
}

class Survey extends Target {
  readonly uses: Uses = { read: new Set(), written: new Set(), builtins: new Set(), data: new Set(), captures: false };

  readGlobal(global: GlobalName): Node {
    // A built-in that is written in the language has uses of its own.
    if (global.builtin && !this.uses.read.has(global)) this.root.body.push(this.builtinValue(global.builtin));
    this.uses.read.add(global);
    return literal(null);
  }

  peekGlobal(global: GlobalName): Node {
    return this.readGlobal(global);
  }

  writeGlobal(global: GlobalName, value: Node): Node {
    this.uses.written.add(global);
    return value;
  }

  calleeIn(): undefined {
    return undefined;
  }

  globals(): Node {
    return literal(null);
  }

  override callBuiltin(builtin: Builtin, args: Node[], at: Node): Node {
    return this.admit(builtin, super.callBuiltin(builtin, args, at));
  }

  override admit(builtin: Builtin, call: Node): Node {
    this.uses.builtins.add(builtin);
    return call;
  }

  protected override object(value: object): Node {
    this.uses.data.add(value);
    return literal(null);
  }
}
