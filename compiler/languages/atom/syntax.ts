// Atom's syntax tree.

import type { Num } from "../../../runtime/index.ts";
import type { Span } from "../../source/source-file.ts";

export type Arithmetic = "+" | "-" | "*" | "/" | "%";
type Comparison = "<" | "<=" | ">" | ">=" | "=" | "!=";
export type Connective = "and" | "or" | "nand" | "nor";

export type Expr = { span: Span } & (
  | { kind: "constant"; value: Num | string | boolean | null }
  | { kind: "size"; bytes: number }
  | { kind: "root" }
  | { kind: "name"; name: string }
  | { kind: "list"; items: Expr[] }
  | { kind: "table"; keys: string[]; items: Expr[] }
  /** Statements that share the enclosing scope. */
  | { kind: "sequence"; items: Expr[] }
  /** Opens a scope. */
  | { kind: "block"; body: Expr }
  | { kind: "assign"; name: string; value: Expr }
  | { kind: "function"; isMacro: boolean; parameters: string[]; body: Expr; text: string }
  | { kind: "if"; arms: { test: Expr; body: Expr }[]; otherwise?: Expr }
  | { kind: "while"; test: Expr; body: Expr }
  | { kind: "for"; name: string; items: Expr; body: Expr }
  | { kind: "arithmetic"; first: Expr; rest: { operator: Arithmetic; operand: Expr }[] }
  | { kind: "logic"; first: Expr; rest: { operator: Connective; operand: Expr }[] }
  | { kind: "comparison"; operator: Comparison; left: Expr; right: Expr }
  | { kind: "not" | "negate"; value: Expr }
  | { kind: "range" | "index"; left: Expr; right: Expr }
  /** A command, `name' args`, may also run an external program. */
  | { kind: "call"; callee: Expr; args: Expr[]; isCommand: boolean }
);

export type ExprOf<Kind extends Expr["kind"]> = Expr & { kind: Kind };

/** In evaluation order. */
export function childrenOf(expr: Expr): Expr[] {
  switch (expr.kind) {
    case "constant":
    case "size":
    case "root":
    case "name":
      return [];
    case "list":
    case "table":
    case "sequence":
      return expr.items;
    case "block":
    case "function":
      return [expr.body];
    case "assign":
    case "not":
    case "negate":
      return [expr.value];
    case "if":
      return [...expr.arms.flatMap(({ test, body }) => [test, body]), ...(expr.otherwise ? [expr.otherwise] : [])];
    case "while":
      return [expr.test, expr.body];
    case "for":
      return [expr.items, expr.body];
    case "arithmetic":
    case "logic":
      return [expr.first, ...expr.rest.map(({ operand }) => operand)];
    case "comparison":
    case "range":
    case "index":
      return [expr.left, expr.right];
    case "call":
      return [expr.callee, ...expr.args];
  }
}
