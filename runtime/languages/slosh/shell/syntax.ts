// The input and the syntax tree of the command-line parser.

import type { OpenMode } from "../../../index.ts";

/** Values that were inserted with `~`. Each is one literal word, whatever characters it has. */
export class Words {
  constructor(readonly texts: readonly string[]) {}
}

/** A keyword such as `:>`, which asks for a pipe between the script and a command. */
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

/** A plain string is one unquoted character, which may be special to brace, `~` or glob expansion. */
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

/** A group is the expansion of an alias with several commands. Unlike a subshell, its `cd` and `export` last. */
export interface Compound {
  kind: "subshell" | "group";
  list: List;
  redirections: readonly Redirection[];
}

export type Command = Simple | Compound;

/** `&&` and `||` associate to the left, so a list can be flat: each step tests the status so far. */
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
