// The front ends. Each is loaded with the first file in its language.

import type { Language, LanguageName } from "../source/languages.ts";
import type { FrontEnd } from "./shared/front-end.ts";

const FRONT_ENDS: Record<LanguageName, () => Promise<FrontEnd>> = {
  delish: () => import("./delish/index.ts"),
  slosh: () => import("./slosh/index.ts"),
  risp: () => import("./risp/index.ts"),
  atom: () => import("./atom/index.ts"),
  flesh: () => import("./flesh/index.ts"),
};

export function loadFrontEnd({ name }: Language): Promise<FrontEnd> {
  return FRONT_ENDS[name]();
}
