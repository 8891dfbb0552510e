// Chooses JavaScript names. This happens last, when every scope's free variables are known, so that the script's own
// names are kept wherever possible. In a clash, the temporary or the runtime's import is renamed.

import type * as ES from "estree";
import { camelCase } from "../../../runtime/core/text/text.ts";
import { checkHeapLimit } from "../../source/heap-limit.ts";

const RESERVED = new Set(
  (
    "arguments await break case catch class const continue debugger default delete do else enum eval export extends " +
    "false finally for function if implements import in Infinity instanceof interface let NaN new null package private " +
    "protected public return static super switch this throw true try typeof undefined var void while with yield"
  ).split(" "),
);

/** A JavaScript variable. */
export class Name {
  chosen: string | undefined;
  readonly uses: ES.Identifier[] = [];

  constructor(
    /** Its name unless that clashes. */
    readonly base: string,
    readonly generated: boolean,
    readonly scope: Scope,
  ) {}
}

export class Scope {
  private readonly own: Name[] = [];
  /** The free variables, which this scope must not shadow. */
  private readonly free = new Set<Name>();
  private readonly children: Scope[] = [];

  /** How many names the whole module has so far. */
  readonly names: { count: number };

  constructor(private readonly parent?: Scope) {
    this.names = parent?.names ?? { count: 0 };
    parent?.children.push(this);
  }

  declare(preferred: string, generated: boolean): Name {
    const name = new Name(toIdentifier(preferred), generated, this);
    this.own.push(name);
    this.names.count++;
    return name;
  }

  use(name: Name): ES.Identifier {
    checkHeapLimit();
    this.addFreeVariable(name);
    const identifier: ES.Identifier = { type: "Identifier", name: "" };
    name.uses.push(identifier);
    return identifier;
  }

  private addFreeVariable(name: Name): void {
    if (this === name.scope || this.free.has(name)) return;
    this.free.add(name);
    this.parent?.addFreeVariable(name);
  }

  /** Names every variable of a module. The top level avoids `foreign`, the names that embedded JavaScript uses. */
  chooseNames(foreign: Iterable<string>): void {
    const taken = new Set(foreign);
    for (const child of this.children) child.chooseInnerNames(taken);
    this.chooseOwnNames(taken);
  }

  /** Inner scopes are named before the top level, which must then avoid the names that would shadow its own. */
  private chooseInnerNames(reservedAtTopLevel: Set<string>): void {
    if (this.own.length > 0) {
      const [taken, topLevelUsed] = [new Set<string>(), new Set<string>()];
      for (const { chosen, base } of this.free) (chosen ? taken : topLevelUsed).add(chosen ?? base);
      this.chooseOwnNames(taken);
      for (const { chosen } of this.own) {
        if (topLevelUsed.has(chosen!) || chosen!.includes("$")) reservedAtTopLevel.add(chosen!);
      }
    }
    for (const child of this.children) child.chooseInnerNames(reservedAtTopLevel);
  }

  private chooseOwnNames(taken: Set<string>): void {
    const suffixes = new Map<string, number>();
    for (const name of this.own.toSorted((one, other) => Number(one.generated) - Number(other.generated))) {
      const { base } = name;
      let suffix = suffixes.get(base) ?? 0;
      const spell = (): string => (suffix === 0 ? base : `${base}$${suffix}`);
      while (taken.has(spell()) || RESERVED.has(spell())) suffix++;
      suffixes.set(base, suffix);
      taken.add((name.chosen = spell()));
      for (const identifier of name.uses) identifier.name = name.chosen;
    }
  }
}

export function toIdentifier(name: string): string {
  if (/^[A-Za-z_]\w*$/.test(name)) return name;
  return camelCase(name.replace(/^-+/, ""))
    .replace(/\W/g, "_")
    .replace(/^(?=\d|$)/, "_");
}

export function isReserved(name: string): boolean {
  return RESERVED.has(name);
}
