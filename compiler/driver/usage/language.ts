// Validates the language that a user names with `--lang` or the API's `lang`.

import { languageNamed, LANGUAGES, type Language } from "../../source/languages.ts";
import { UsageError } from "./error.ts";

export function chooseLanguage(name: string | undefined): Language | undefined {
  const language = name === undefined ? undefined : languageNamed(name);
  if (language || name === undefined) return language;
  throw new UsageError(
    `there is no language "${name}"`,
    `The languages are: ${LANGUAGES.map((each) => each.name).join(", ")}.`,
  );
}
