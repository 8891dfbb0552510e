// String functions that count in code points, and suggestions for misspelt names.

const SURROGATE = /[\ud800-\udfff]/;
/** Shorter strings are quicker to scan than to cache. */
const MIN_CACHED_LENGTH = 32;

/** Caches `scan` for the last two long strings, so that a loop that indexes one or two does not rescan them each time. */
export function cachingScanner<T>(scan: (text: string) => T): (text: string) => T {
  const cache: { text: string; result: T }[] = [];
  return (text) => {
    if (text.length < MIN_CACHED_LENGTH) return scan(text);
    let entry = cache.find((candidate) => candidate.text === text);
    if (!entry && cache.unshift((entry = { text, result: scan(text) })) > 2) cache.pop();
    return entry.result;
  };
}

const offsetsOf = /* @__PURE__ */ cachingScanner(scanOffsets);

/** The UTF-16 offset of each code point and of the end, or undefined if every code point is one unit. */
function scanOffsets(text: string): Uint32Array | undefined {
  if (!SURROGATE.test(text)) return undefined;
  const offsets = new Uint32Array(text.length + 1);
  let count = 0;
  for (let offset = 0; offset < text.length; offset += text.codePointAt(offset)! > 0xffff ? 2 : 1)
    offsets[count++] = offset;
  offsets[count] = text.length;
  return offsets.subarray(0, count + 1);
}

export function textLength(text: string): number {
  const offsets = offsetsOf(text);
  return offsets ? offsets.length - 1 : text.length;
}

/** As `String.prototype.slice`, in code points. */
export function sliceText(text: string, start: number, end: number | undefined): string {
  const offsets = offsetsOf(text);
  if (!offsets) return text.slice(start, end);
  const length = offsets.length - 1;
  const offset = (index: number): number => offsets[index < 0 ? Math.max(0, length + index) : Math.min(length, index)];
  return text.slice(offset(start), offset(end ?? length));
}

/** Orders by code point, where `<` would put an emoji before U+FFFD. */
export function compareText(left: string, right: string): number {
  const shared = Math.min(left.length, right.length);
  for (let index = 0; index < shared; index++) {
    if (left.charCodeAt(index) !== right.charCodeAt(index)) return left.codePointAt(index)! - right.codePointAt(index)!;
  }
  return left.length - right.length;
}

/** The engine's `split` has a high fixed cost, and wins only on text that is longer than this. */
const MAX_MANUAL_SPLIT = 400;

/** An empty separator splits the text into code points. */
export function splitText(text: string, separator: string): string[] {
  if (separator === "") return SURROGATE.test(text) ? Array.from(text) : text.split("");
  if (text.length > MAX_MANUAL_SPLIT) return text.split(separator);
  const parts: string[] = [];
  let start = 0;
  for (let end; (end = text.indexOf(separator, start)) >= 0; start = end + separator.length)
    parts.push(text.slice(start, end));
  parts.push(text.slice(start));
  return parts;
}

/** As `splitText`, but an empty separator also matches at both ends. */
export function splitAtMatches(text: string, separator: string): string[] {
  return separator === "" ? [""].concat(splitText(text, ""), "") : splitText(text, separator);
}

/** Lines without their `\n` or `\r\n`. A final newline adds no line. */
export function splitLines(text: string): string[] {
  const lines = text.split(text.includes("\r") ? /\r?\n/ : "\n");
  if (lines.at(-1) === "") lines.pop();
  return lines;
}

/** Converts `dry-run` to `dryRun`. */
export function camelCase(name: string): string {
  return name.replace(/-+(\w)/g, (_, letter: string) => letter.toUpperCase());
}

export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

/** The candidate that a misspelt name most likely meant, if any is close. */
export function nearestName(name: string, candidates: Iterable<string>): string | undefined {
  const fold = (text: string): string => text.toLowerCase().replaceAll("_", "-");
  let nearest: string | undefined;
  let least = 1 + Math.min(3, Math.floor((name.length + 1) / 3));
  for (const candidate of candidates) {
    if (name.length > 100 || Math.abs(candidate.length - name.length) >= least) continue;
    const distance = editDistance(fold(name), fold(candidate));
    if (distance < least) [nearest, least] = [candidate, distance];
  }
  return nearest;
}

/**
 * Counts insertions, deletions, replacements and swaps of neighbours. `leven` and `fastest-levenshtein` count a swap as
 * two edits, and so would not suggest `exit` for `exti`. `damerau-levenshtein` agrees with this, but is no faster and
 * would add 4 KB to a script.
 */
function editDistance(left: string, right: string): number {
  const rows = [Array.from({ length: right.length + 1 }, (_, column) => column)];
  for (let row = 1; row <= left.length; row++) {
    const costs = (rows[row] = [row]);
    for (let column = 1; column <= right.length; column++) {
      const replaced = rows[row - 1][column - 1] + (left[row - 1] === right[column - 1] ? 0 : 1);
      const swappable =
        row > 1 && column > 1 && left[row - 1] === right[column - 2] && left[row - 2] === right[column - 1];
      const swapped = swappable ? rows[row - 2][column - 2] + 1 : Infinity;
      costs[column] = Math.min(rows[row - 1][column] + 1, costs[column - 1] + 1, replaced, swapped);
    }
  }
  return rows[left.length][right.length];
}
