// Redacts credentials in errors and traces. They are recognised by the text before them, so some can be missed.

const HIDDEN = "***";

/**
 * In each pattern, the first group is the text to keep, and the remainder of the match is the credential. The first two
 * find a URL's password, which a message may have cut short, and a token in place of its user name.
 */
const IN_TEXT = [
  /(:\/\/[^\s/:@[]{0,200}:)(?!\d{1,5}[/?#])\S{1,4000}(?=@|…|\.\.\.)/g,
  /(https?:\/\/)[\w.~%-]{20,4000}(?=@)/gi,
  /([?&](?:key|sig|[\w-]{0,40}signature)=)[^\s&#'"`]+/gi,
  /((?:password|passwd|secret|token|(?:api|access|private|secret)[-_]?key)(?:=|\\?": ?\\?"))[^\s&#;'"`\\]+/gi,
  /(authorization["']?: {0,9}["']?(?:(?:basic|bearer|token) )?)[^\s'"`][^\n'"`]*/gi,
];

/** A literal after a flag, or in a header. It is for source only: in a message, prose would follow the same words. */
const IN_SOURCE =
  /((?:--[\w-]{0,40}(?:password|secret|token|key) ["']?|["'][\w-]{0,40}(?:cookie|token|key): ))[\w+/=.$(-]{8,}/gi;

/** The name of a header, a flag or a variable whose value is a credential. */
const SECRET_NAME =
  /(?:authorization|bearer|cookie|password|passwd|secret|token|(?:api|access|private|secret)[-_]?key)$/i;
/** `NAME=`, `--name=`, `Name: `, or one of those after a flag's `=`. */
const NAME_BEFORE_VALUE = /^([\w.-]+)(?:=(?:([\w.-]+)(?:=|: *))?|: *)/;

export function hideCredentials(text: string): string {
  return IN_TEXT.reduce((result, pattern) => result.replace(pattern, `$1${HIDDEN}`), text);
}

/** Redacts a source line without moving its columns. A variable or a call in a credential's position is kept. */
export function hideCredentialsInSource(line: string): string {
  const hide = (all: string, kept: string): string =>
    /^[$(]/.test(all.slice(kept.length)) ? all : kept.padEnd(all.length, "*");
  return [...IN_TEXT, IN_SOURCE].reduce((result, pattern) => result.replace(pattern, hide), line);
}

/** Redacts a command's arguments: `Cookie: …`, `--token=…`, `--token …`, `PASSWORD=…` and curl's `-u NAME:…`. */
export function hideCredentialsInWords(words: readonly string[]): string[] {
  const isCurl = words.some((word) => word === "curl" || word.endsWith("/curl"));
  return words.map((word, index) => {
    const before = words[index - 1] ?? "";
    if (/^--(?!no-)[\w-]+$/.test(before) && SECRET_NAME.test(before) && !word.startsWith("-")) return HIDDEN;
    if (isCurl && (/^(?:-[a-zA-Z]*[uU]|--(?:proxy-)?user)$/.test(before) || /^-[uU]./.test(word)))
      return word.replace(/:[^]+/, `:${HIDDEN}`);
    const [start = word, outer = "", inner = ""] = NAME_BEFORE_VALUE.exec(word) ?? [];
    if (SECRET_NAME.test(outer)) return word.replace(/(=|: *)[^]+/, `$1${HIDDEN}`);
    return SECRET_NAME.test(inner) && start !== word ? start + HIDDEN : hideCredentials(word);
  });
}

/** A URL for a message, without the user, password and query, which may hold tokens. The URL need not be valid. */
export function nameOfUrl(url: string): string {
  const user = /^https?:/i.test(url) && URL.canParse(url) ? /^(\s*\w+:\/*)[^/?#]*@/ : /^(\s*\w+:\/\/|)[^]*@/;
  return url
    .replace(user, "$1")
    .replace(/([?#])[^]*/, "$1…")
    .slice(0, 200);
}
