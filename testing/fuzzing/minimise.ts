// Cutting an input down to what its fault needs.

import { tokensOf, type Input } from "./corpus.ts";
import { endOfPart } from "./mutations.ts";

/** The smallest input found of which `stillFails` holds. After `deadline`, a time, it tries no more. */
export async function minimise(
  input: Input,
  stillFails: (input: Input) => Promise<boolean>,
  deadline: number,
): Promise<Input> {
  let best = input;
  const attempt = async (changes: Partial<Input>): Promise<boolean> => {
    const smaller = { ...best, ...changes };
    if (Date.now() > deadline || !(await stillFails(smaller))) return false;
    best = smaller;
    return true;
  };
  /** Tries to do without the pieces from each one up to `endFrom` it. */
  const cut = async (pieces: string[], endFrom: (pieces: string[], start: number) => number): Promise<void> => {
    for (let start = 0; start < pieces.length;) {
      const rest = pieces.toSpliced(start, endFrom(pieces, start) - start);
      if (await attempt({ text: rest.join("") })) pieces = rest;
      else start++;
    }
  };

  await attempt({ files: undefined });
  await attempt({ kind: undefined });
  for (let length = Infinity; best.text.length < length;) {
    length = best.text.length;
    for (const count of [16, 4, 1]) await cut(best.text.split(/(?<=\n)/), (_, start) => start + count);
    await cut(tokensOf(best.text), endOfPart);
    for (const count of [3, 2]) await cut(tokensOf(best.text), (_, start) => start + count);
  }
  return best;
}
