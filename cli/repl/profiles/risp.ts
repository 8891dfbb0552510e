// The interactive shell for Risp.

import { formsOf, type Form } from "../../../compiler/languages/lisp/syntax.ts";
import { Session } from "../../../compiler/languages/lisp/session.ts";
import { BUILTINS } from "../../../compiler/languages/risp/builtins.ts";
import { dialectOf } from "../../../compiler/languages/risp/dialect.ts";
import { RispExpander } from "../../../compiler/languages/risp/expander.ts";
import { keywords } from "../../../compiler/languages/risp/index.ts";
import type { SourceFile } from "../../../compiler/source/source-file.ts";
import * as library from "../../../runtime/languages/risp/index.ts";
import type { Profile } from "./shared/profile.ts";
import { LispProfile } from "./shared/lisp.ts";

export function create(): Profile {
  const expander = new RispExpander();
  const dialect = dialectOf(expander);
  library.labelErrors();
  const session = new Session(expander, {
    name: "risp",
    dialect,
    library,
    builtins: BUILTINS,
    documentation: ({ doc }) => doc,
  });
  return new Risp(session, keywords());
}

class Risp extends LispProfile<Session<RispExpander>> implements Profile {
  readonly plainPrompt = { left: "risp> ", more: "    … " };

  protected read(source: SourceFile): Iterable<Form> {
    return formsOf(new library.RispReader(source.text, source), source, library.LABELS);
  }

  protected show(value: unknown): void {
    library.printValue(value, "");
  }
}
