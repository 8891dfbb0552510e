// Zones from the engine's own copy of the IANA database, for a system that has no file for them.
//
// Intl takes more names than date(1) does: any case, offsets such as `+05:30`, and abbreviations such as `IST`. The
// script's commands would read those as UTC, or with the opposite sign, so only IANA's names are let through.

import { secondsIn, type Zone } from "./zone.ts";

/** The words in IANA's names that are not a capital followed by small letters. */
const IRREGULAR_WORDS =
  "ACT CDT CET CHAT CST EDT EET EST GB GMT HST IN LHI MDT MET MST NSW NZ PDT PRC PST ROC ROK SU UCT US UTC WET " +
  "BajaNorte BajaSur ComodRivadavia DeNoronha DumontDUrville EasterIsland McMurdo au es of";

/** Names that Intl may have and IANA does not. They are as `ianaSpelling` gives them, so `IST` is `Ist`. */
const INTL_ONLY =
  /^(?:[A-Z][a-z]{2}$|(?:ACT|CST|PST)$|Systemv\/|US\/Pacific-New|Canada\/East-Saskatchewan|Etc\/Unknown)/;

/** A name in the case that IANA would give it. Intl cannot say: it reports `Asia/Kolkata` as `Asia/Calcutta`. */
export function ianaSpelling(name: string): string {
  const irregular = new Map(IRREGULAR_WORDS.split(" ").map((word) => [word.toLowerCase(), word]));
  return name.toLowerCase().replace(/[a-z]+/g, (word) => irregular.get(word) ?? word[0].toUpperCase() + word.slice(1));
}

/** Undefined unless the name is one of IANA's, exactly. */
export function intlZone(name: string): Zone | undefined {
  if (!/^[A-Z]/.test(name) || name !== ianaSpelling(name) || INTL_ONLY.test(name)) return undefined;
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat("en-US", { timeZone: name, timeZoneName: "longOffset" });
  } catch {
    return undefined;
  }
  // The text ends in `GMT+05:30`, or in `GMT` alone for no offset.
  return { offsetAt: (instant) => secondsIn(format.format(instant * 1000).split("GMT")[1]) };
}
