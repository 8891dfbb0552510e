// A file that is being looked over, with its includes.

import type { Diagnostics } from "../../../source/diagnostics.ts";
import type { SourceFile } from "../../../source/source-file.ts";
import type { File } from "../lower/scope.ts";
import { visitSyntax, type Statement, type Syntax } from "../syntax.ts";

/** What can have `arg` statements: the script, a function, a function member or a block literal. */
export interface Owner {
  body: Statement[];
  /** The one whose flags it reads if it has none of that spelling. The script has none. */
  outer?: Owner;
  /** All that it holds, but for what is inside another owner. */
  own: Syntax[];
  /** The block literals directly inside it, or for the script also all functions: they see its names. */
  inner: Owner[];
}

export class Subject {
  /** The script comes first. */
  readonly owners: Owner[] = [];
  /** Every node of the file. */
  readonly nodes: Syntax[];

  constructor(
    readonly file: File,
    readonly source: SourceFile,
    readonly diagnostics: Diagnostics,
  ) {
    this.addOwner([...file.direct]);
    this.nodes = this.owners.flatMap(({ own }) => own);
  }

  private addOwner(body: Statement[], outer?: Owner): void {
    const owner: Owner = { body, outer, own: [], inner: [] };
    this.owners.push(owner);
    outer?.inner.push(owner);
    visitSyntax(body, (node) => {
      owner.own.push(node);
      if (node.kind === "blockLiteral") this.addOwner(node.body, owner);
      else if (node.kind === "function" || node.kind === "functionMember") this.addOwner(node.body, this.owners[0]);
      else return;
      return "skip";
    });
  }

  /** The nodes of one kind. */
  all<Kind extends Syntax["kind"]>(kind: Kind): (Syntax & { kind: Kind })[] {
    return this.nodes.filter((node): node is Syntax & { kind: Kind } => node.kind === kind);
  }
}

/** The nodes that can see an owner's locals and flags. */
export function visibleTo({ own, inner }: Owner): Syntax[] {
  return [...own, ...inner.flatMap(visibleTo)];
}

export function mentionsRest({ own }: Owner): boolean {
  return own.some((node) => node.kind === "variable" && node.name === "$@");
}
