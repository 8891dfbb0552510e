import { formatDiagnostic } from "../../../compiler/source/diagnostics.ts";
import type { Fragment } from "../../../compiler/emit/fragment.ts";
import { BUILTINS, MEMBERS } from "../../../compiler/languages/delish/builtins/index.ts";
import { ownerType } from "../../../compiler/languages/delish/check/rules/members.ts";
import { keywords } from "../../../compiler/languages/delish/index.ts";
import { Inputs } from "../../../compiler/languages/delish/inputs.ts";
import { parse } from "../../../compiler/languages/delish/parser/index.ts";
import { TYPES } from "../../../compiler/languages/delish/types.ts";
import { SourceFile } from "../../../compiler/source/source-file.ts";
import { exit, Globals, homeFolder, wait, workingFolder, writeDiagnostic } from "../../../runtime/index.ts";
import { Dict, List, typeOf, type Value } from "../../../runtime/languages/delish/index.ts";
import { wantsColour } from "../../../runtime/platform/real/terminal.ts";
import { QUOTED } from "../assistance/colouring.ts";
import {
  completeFrom,
  completePath,
  findPrograms,
  lastWord,
  looksLikePath,
  type Completion,
} from "../assistance/completion.ts";
import { textWidth, type Prompt } from "../editor/layout.ts";
import { FragmentCompiler } from "./shared/fragment-compiler.ts";
import { loadStartupFile, type Profile } from "./shared/profile.ts";

const PROGRAM_NEXT = /(?:(?:^|[\s({;])run|\|)\s+(?:\w+=\S*\s+)*[\w.+-]*$/;
const IN_COMMAND = /(?:^|[\s({;])run\s[^\n;(){}]*$/;

export function create(): Profile {
  return new Delish();
}

class Delish implements Profile {
  readonly tokens = {
    comment: /(?<!\S)#.*/,
    string: QUOTED,
    variable: /\$(?:\w[\w-]*|@)/,
    number: /(?<![\w./-])\d[\w.]*/,
    word: /[A-Z]\w*\.[a-z][\w-]*|[\w./-]+/,
  };
  readonly plainPrompt = { left: "> ", continuation: "… " };
  readonly takesWholePastes = true;
  private readonly globals = new Globals();
  private readonly inputs = new Inputs(this.globals);

  async start(isOnTerminal: boolean): Promise<void> {
    const source = loadStartupFile(".delirc");
    try {
      if (source) await this.run(source, false);
    } finally {
      this.inputs.isStrict ||= isOnTerminal;
    }
  }

  prompt(): Prompt {
    const [folder, home] = [workingFolder(), homeFolder()];
    const shown = `${folder}/`.startsWith(`${home}/`) ? `~${folder.slice(home.length)}` : folder;
    const left = `${shown.replace(/\p{Cc}/gu, "?")}> `;
    return { left, continuation: "… ".padStart(Math.min(textWidth(left), 24)) };
  }

  isUnfinished(text: string): boolean {
    const { errors } = parse(new SourceFile("", "", `${text}\n`), this.inputs.parseOptions);
    return errors.some(({ unfinished }) => unfinished) || /(?<!\\|(?:^|\s)#.*)\\$/.test(text.slice(-1000));
  }

  async run(source: SourceFile, echoes: boolean = true): Promise<void> {
    const fragments = new FragmentCompiler(source);
    const compiled = await this.compile(source, fragments, echoes);
    if (!compiled) return;
    const main = fragments.load(compiled.fragment);
    compiled.accept();
    // Only a `return` outside all functions gives a value.
    const status = await main();
    if (typeof status === "number" && echoes) exit(status);
  }

  async javascriptOf(source: SourceFile): Promise<string> {
    return (await this.compile(source, new FragmentCompiler(source), false))?.fragment.code ?? "";
  }

  /** Undefined after errors, which it reports. */
  private async compile(
    source: SourceFile,
    fragments: FragmentCompiler,
    echoes: boolean,
  ): Promise<{ fragment: Fragment; accept(): void } | undefined> {
    const { diagnostics } = fragments.compilation;
    const lowering = this.inputs.lower(source, fragments.compilation, echoes);
    const input = await wait(lowering.catch((error) => diagnostics.absorb(error)));
    for (const diagnostic of diagnostics.all) writeDiagnostic(formatDiagnostic(diagnostic, wantsColour()));
    if (!input || diagnostics.failed) return undefined;
    return { fragment: fragments.emit(input.main, () => input.link(fragments.constant)), accept: input.accept };
  }

  complete(before: string): Completion {
    const reference = lastWord(before, /\$[\w.-]*$/);
    if (reference)
      return reference.includes(".") ? this.members(reference) : completeFrom(reference, this.inputs.variables);
    const word = lastWord(before, /[\w.+-]*$/);
    if (PROGRAM_NEXT.test(before.slice(-1000))) return completeFrom(word, findPrograms(word), " ");
    if (IN_COMMAND.test(before.slice(-1000)) || looksLikePath(before)) return completePath(before, "backslash");
    const builtins = [...BUILTINS.keys()].filter((name) => name.includes(".") === word.includes("."));
    return completeFrom(word, [...builtins, ...this.inputs.functions.keys(), ...keywords()]);
  }

  /** It follows keys and indexes, and calls nothing. */
  private members(reference: string): Completion {
    const [name, ...keys] = reference.split(".");
    const word = keys.pop()!;
    const inner = (holder: Value | undefined, key: string): Value | undefined =>
      holder instanceof Dict
        ? holder.fields.get(key)
        : holder instanceof List
          ? holder.items.at(Number(key))
          : undefined;
    const value = keys.reduce(inner, this.globals.known.get(name)?.value as Value | undefined);
    const type = value === undefined ? undefined : typeOf(value);
    const own = value instanceof Dict ? [...value.fields.keys(), ...(value.functions?.keys() ?? [])] : [];
    const offered = MEMBERS.filter((builtin) => type && TYPES[type] & ownerType(builtin)).map(({ member }) => member);
    return completeFrom(word, [...own.filter((key) => /^[A-Za-z][\w-]*$/.test(key)), ...offered]);
  }

  defines(word: string): boolean {
    return this.inputs.functions.has(word);
  }
}
