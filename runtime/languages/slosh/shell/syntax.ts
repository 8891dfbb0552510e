// A command line, before and after it is parsed.

import type { OpenMode } from "../../../index.ts";

/** Values that were inserted with `~`. They are words, whatever they hold. */
export class Words {
  constructor(readonly texts: readonly string[]) {}
}

/** Where a keyword such as `:>` asks for a pipe between the script and a command. */
export class Port {
  constructor(
    readonly slot: number,
    readonly mode: "<" | ">",
    /** The keyword as it was written. */
    readonly text: string,
  ) {}
}

/** A command line is text, with words and ports in between. */
export type Piece = string | Words | Port;

/** A string is one unquoted character, which braces, `~` and globs may give a meaning. */
export type Atom =
  string | { kind: "quoted"; text: string } | { kind: "variable"; name: string } | { kind: "output"; list: List };

export type Word = readonly Atom[];

export interface Assignment {
  name: string;
  value: Word;
}

/** `&` duplicates or closes a descriptor, and `<<` feeds the word itself. */
export type Redirection = Port | { slot: number; mode: OpenMode | "&" | "<<"; word: Word };

export interface Simple {
  kind: "simple";
  assignments: readonly Assignment[];
  words: readonly Word[];
  redirections: readonly Redirection[];
  /** The aliases that it came from, which are not expanded again. */
  aliases: readonly string[];
}

/** A group is what an alias for several commands becomes. Unlike a subshell, it keeps its changes. */
export interface Compound {
  kind: "subshell" | "group";
  list: List;
  redirections: readonly Redirection[];
}

export type Command = Simple | Compound;

/** `&&` and `||` bind from the left, so a list needs no tree: each step looks at the status so far. */
export type Step =
  | { kind: "pipeline"; after: ";" | "&&" | "||"; commands: readonly Command[] }
  | { kind: "background"; list: List; text: string };

export type List = readonly Step[];

export function portsOf(list: List): Port[] {
  const inCommand = (command: Command): Port[] => [
    ...(command.kind === "simple" ? [] : portsOf(command.list)),
    ...command.redirections.filter((redirection) => redirection instanceof Port),
  ];
  return list.flatMap((step) => (step.kind === "background" ? portsOf(step.list) : step.commands.flatMap(inCommand)));
}
