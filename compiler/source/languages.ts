// The table of languages, and how a file's language is recognised.

export interface Language {
  name: LanguageName;
  title: string;
  extensions: string[];
  /** The programs that a `#!` line may name. */
  interpreters: string[];
}

export type LanguageName = "delish" | "slosh" | "risp" | "atom" | "flesh";

export const LANGUAGES: Language[] = [
  { name: "delish", title: "Delish", extensions: [".deli"], interpreters: ["delish"] },
  { name: "slosh", title: "slosh", extensions: [".slosh"], interpreters: ["slosh"] },
  { name: "risp", title: "Risp", extensions: [".risp"], interpreters: ["risp"] },
  { name: "atom", title: "Atom", extensions: [".atom"], interpreters: ["atom"] },
  { name: "flesh", title: "Flesh", extensions: [".f", ".flesh", ".rls"], interpreters: ["flesh", "relish"] },
];

export function languageNamed(name: string): Language | undefined {
  return LANGUAGES.find((language) => language.name === name.toLowerCase());
}

export function languageOfExtension(file: string): Language | undefined {
  return LANGUAGES.find(({ extensions }) => extensions.some((extension) => file.toLowerCase().endsWith(extension)));
}

/** The programs and options that a `#!` line names, without their folders. */
export function shebangWords(text: string): string[] {
  const line = /^#!(.*)/.exec(text)?.[1] ?? "";
  return line.split(/[\s=]+/).map((word) => word.slice(word.lastIndexOf("/") + 1));
}

export function languageOf(file: string, text: string): Language {
  const words = shebangWords(text);
  const named = LANGUAGES.find(({ name, interpreters }) =>
    words.some((word) => word === name || interpreters.includes(word)),
  );
  return languageOfExtension(file) ?? named ?? LANGUAGES[0];
}
