// Expands `{a,b}` as bash does. A word is a list of atoms, of which only the strings "{", "," and "}" are special.

/** This is more arguments than any system allows. */
export const MAX_WORDS = 500_000;

/** Undefined if there would be too many words. */
export function expandBraces<Atom>(written: readonly Atom[]): (readonly Atom[])[] | undefined {
  const words: (readonly Atom[])[] = [];
  const pending = [written];
  for (let word = pending.pop(); word; word = pending.pop()) {
    const marks = firstBraces(word);
    if (!marks && words.push(word) > MAX_WORDS) return undefined;
    if (!marks) continue;
    const [before, after] = [word.slice(0, marks[0]), word.slice(marks.at(-1)! + 1)];
    for (let index = marks.length - 1; index > 0; index--) {
      pending.push([...before, ...word.slice(marks[index - 1] + 1, marks[index]), ...after]);
    }
  }
  return words;
}

/** The indexes of the `{`, the commas and the `}` of the leftmost pair of braces that has a comma. */
function firstBraces(word: readonly unknown[]): number[] | undefined {
  const open: number[][] = [];
  let first: number[] | undefined;
  for (const [index, atom] of word.entries()) {
    if (atom === "{") open.push([index]);
    if (atom === ",") open.at(-1)?.push(index);
    const marks = atom === "}" ? open.pop() : undefined;
    if (marks && marks.length > 1 && (!first || marks[0] < first[0])) first = [...marks, index];
  }
  return first;
}
