// The interactive shell for Risp.

import { readForms, type Form } from "../../../compiler/languages/lisp/syntax.ts";
import { Session } from "../../../compiler/languages/lisp/session.ts";
import { RISP } from "../../../compiler/languages/risp/dialect.ts";
import type { RispExpander } from "../../../compiler/languages/risp/expander.ts";
import { keywords, newExpander } from "../../../compiler/languages/risp/globals.ts";
import type { SourceFile } from "../../../compiler/source/source-file.ts";
import * as library from "../../../runtime/languages/risp/index.ts";
import type { Profile } from "./shared/profile.ts";
import { LispProfile } from "./shared/lisp.ts";

export function create(): Profile {
  library.labelErrors();
  return new Risp(new Session(newExpander()), keywords());
}

class Risp extends LispProfile<Session<RispExpander>> implements Profile {
  readonly plainPrompt = { left: "risp> ", continuation: "    … " };

  protected read(source: SourceFile): Iterable<Form> {
    return readForms(RISP, source);
  }

  protected show(value: unknown): void {
    library.printValue(value, "");
  }
}
