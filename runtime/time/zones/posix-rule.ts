// Zones that are written out as POSIX describes, such as `IST-5:30` or `CET-1CEST,M3.5.0,M10.5.0/3`.

import { SECONDS_PER_400_YEARS, SECONDS_PER_DAY, SECONDS_PER_HOUR, secondsIn, type Zone } from "./zone.ts";

/** Returns the local time just before a year's change to or from summer time, as seconds since 1970. */
type Change = (year: number) => number;

const NAME_AND_OFFSET = /(?:[A-Za-z]{3,}|<[A-Za-z\d+-]{3,}>)([-+]?(?:2[0-4]|[01]?\d)(?::[0-5]?\d){0,2})?/;
const DAY_AND_TIME = /^([^/]+)(?:\/([-+]?\d{1,3}(?::[0-5]?\d){0,2}))?$/;

/** Undefined if the text is not a valid rule. */
export function parseRule(text: string): Zone | undefined {
  const [offsets, ...dates] = text.split(",");
  const match = new RegExp(`^${NAME_AND_OFFSET.source}(${NAME_AND_OFFSET.source})?$`).exec(offsets);
  const [, standardText, hasSummer, summerText] = match ?? [];
  if (standardText === undefined) return undefined;
  // A rule counts its offsets westwards, so `UTC+3` is three hours behind.
  const standard = 0 - secondsIn(standardText);
  if (!hasSummer) return dates.length === 0 ? { offsetAt: () => standard } : undefined;
  const summer = summerText === undefined ? standard + SECONDS_PER_HOUR : 0 - secondsIn(summerText);
  // POSIX leaves missing dates to the C library, and those use the dates of the United States.
  const [start, end] = (dates.length === 0 ? ["M3.2.0", "M11.1.0"] : dates).map(parseChange);
  return start && end && dates.length <= 2 ? seasonalZone(standard, summer, start, end) : undefined;
}

function seasonalZone(standard: number, summer: number, start: Change, end: Change): Zone {
  return {
    offsetAt(given) {
      // GNU date has no changes before 1970: the season in which 1970 began reaches all the way back.
      const instant = Math.max(given, 0) % SECONDS_PER_400_YEARS;
      const year = new Date((instant + standard) * 1000).getUTCFullYear();
      const [from, until] = [start(year) - standard, end(year) - summer];
      // In the southern hemisphere, summer ends earlier in the year than it starts.
      const isSummer = from <= until ? instant >= from && instant < until : instant >= from || instant < until;
      return isSummer ? summer : standard;
    },
  };
}

function parseChange(text: string): Change | undefined {
  const [, dayText = "", timeText = "2"] = DAY_AND_TIME.exec(text) ?? [];
  const [midnightIn, time] = [parseDay(dayText), secondsIn(timeText)];
  return midnightIn && Math.abs(time) < 7 * SECONDS_PER_DAY ? (year) => midnightIn(year) + time : undefined;
}

function parseDay(text: string): Change | undefined {
  const weekly = /^M(1[0-2]|0?[1-9])\.([1-5])\.([0-6])$/.exec(text);
  if (weekly) {
    const [, month, week, weekday] = weekly.map(Number);
    return (year) => nthWeekday(year, month, week, weekday);
  }
  if (!/^J?\d+$/.test(text)) return undefined;
  const day = Number(text.replace("J", ""));
  if (day > 365) return undefined;
  if (!text.startsWith("J")) return (year) => midnight(year, 1, day + 1);
  // `J` counts from 1 and leaves out the 29th of February, so J60 is always the 1st of March.
  return day === 0 ? undefined : (year) => (day < 60 ? midnight(year, 1, day) : midnight(year, 3, day - 59));
}

/** Week 5 means the last, which may be the fourth. */
function nthWeekday(year: number, month: number, week: number, weekday: number): number {
  const weekStart = week === 5 ? midnight(year, month + 1, -6) : midnight(year, month, week * 7 - 6);
  return weekStart + ((weekday - new Date(weekStart * 1000).getUTCDay() + 7) % 7) * SECONDS_PER_DAY;
}

/** A day that is out of range carries into the previous or next month. */
function midnight(year: number, month: number, day: number): number {
  return Date.UTC(year, month - 1, day) / 1000;
}
