// Compiles an input into the running shell, for the languages whose programs never do that themselves.

import { Diagnostics } from "../../../../compiler/source/diagnostics.ts";
import { emitFragment, fragmentConstant, type Fragment } from "../../../../compiler/emit/fragment.ts";
import { define, temporary } from "../../../../compiler/ir/builders.ts";
import type { FunctionDefinition, Node } from "../../../../compiler/ir/nodes.ts";
import { loadFrontEnd } from "../../../../compiler/languages/index.ts";
import type { Compilation } from "../../../../compiler/languages/shared/front-end.ts";
import { Loader } from "../../../../compiler/source/loader.ts";
import { runPasses } from "../../../../compiler/passes/index.ts";
import type { SourceFile } from "../../../../compiler/source/source-file.ts";
import { current } from "../../../../runtime/index.ts";
import { inProcessHost } from "../../../../compiler/driver/system/hosts.ts";
import { evaluateFragment } from "../../../loader/modules.ts";

export class FragmentCompiler {
  readonly compilation: Compilation;
  private readonly constants: object[] = [];

  constructor(source: SourceFile) {
    const host = inProcessHost({ ...source, content: source.text });
    this.compilation = {
      host,
      loader: new Loader(host, source),
      diagnostics: new Diagnostics(),
      root: { kind: "block", declares: [], body: [] },
      nameOf: ({ name }) => name,
      loadFrontEnd,
    };
  }

  /** An expression by which the generated code refers to one of the shell's live objects. */
  readonly constant = (value: object): Node => fragmentConstant(this.constants, value);

  /** The code gets a checkpoint in every loop and recursion, so that Ctrl-C can interrupt it. */
  emit(body: FunctionDefinition, afterPasses?: () => void): Fragment {
    const { root } = this.compilation;
    const main = temporary("main");
    root.declares.push(main);
    root.body.push(define(main, Object.assign(body, { startedByRuntime: true })));
    const program = { root, main, exports: [], checkpoints: "traps" as const };
    runPasses(program);
    afterPasses?.();
    return emitFragment(program);
  }

  load({ code, lines }: Fragment): () => unknown {
    Object.assign(current.run.listing.lines, Object.fromEntries(lines));
    return evaluateFragment(code, this.constants) as () => unknown;
  }
}
