// JavaScript names. They are chosen last, when every scope knows what it uses, so that the script's own names are kept
// wherever they clash with nothing, and it is the runtime's that give way.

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
    /** What it is called unless that clashes. */
    readonly base: string,
    readonly generated: boolean,
    readonly scope: Scope,
  ) {}
}

export class Scope {
  private readonly own: Name[] = [];
  /** The outer names that are used inside, and so must not be hidden. */
  private readonly free = new Set<Name>();
  private readonly children: Scope[] = [];

  /** How many names the whole module has so far. */
  readonly names: { count: number };

  constructor(private readonly parent?: Scope) {
    this.names = parent?.names ?? { count: 0 };
    parent?.children.push(this);
  }

  declare(wanted: string, generated: boolean): Name {
    const name = new Name(toIdentifier(wanted), generated, this);
    this.own.push(name);
    this.names.count++;
    return name;
  }

  use(name: Name): ES.Identifier {
    checkHeapLimit();
    this.noteUse(name);
    const identifier: ES.Identifier = { type: "Identifier", name: "" };
    name.uses.push(identifier);
    return identifier;
  }

  private noteUse(name: Name): void {
    if (this === name.scope || this.free.has(name)) return;
    this.free.add(name);
    this.parent?.noteUse(name);
  }

  /** Names everything in a module. Its top level keeps clear of `foreign`, which other people's code relies on. */
  nameModule(foreign: Iterable<string>): void {
    const taken = new Set(foreign);
    for (const child of this.children) child.nameInner(taken);
    this.nameOwn(taken);
  }

  private nameInner(hidingTopLevel: Set<string>): void {
    if (this.own.length > 0) {
      const [taken, outermost] = [new Set<string>(), new Set<string>()];
      for (const { chosen, base } of this.free) (chosen ? taken : outermost).add(chosen ?? base);
      this.nameOwn(taken);
      for (const { chosen } of this.own) {
        if (outermost.has(chosen!) || chosen!.includes("$")) hidingTopLevel.add(chosen!);
      }
    }
    for (const child of this.children) child.nameInner(hidingTopLevel);
  }

  private nameOwn(taken: Set<string>): void {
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
