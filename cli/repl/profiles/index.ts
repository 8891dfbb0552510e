// The shell's profile for each language, loaded on demand.

import type { LanguageName } from "../../../compiler/source/languages.ts";
import type { CreateProfile } from "./shared/profile.ts";

export const PROFILES: Record<LanguageName, () => Promise<{ create: CreateProfile }>> = {
  delish: () => import("./delish.ts"),
  slosh: () => import("./slosh.ts"),
  risp: () => import("./risp.ts"),
  atom: () => import("./atom.ts"),
  flesh: () => import("./flesh.ts"),
};
