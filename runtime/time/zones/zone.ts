// Converting between instants and what a zone's clocks show. Instants are whole seconds since 1970 began in UTC.

export interface Zone {
  /** How many seconds the zone's clocks are ahead of UTC at an instant. */
  offsetAt(instant: number): number;
}

export interface LocalTime {
  year: number;
  /** From 1. */
  month: number;
  day: number;
  /** Sunday is 0. */
  weekday: number;
  hour: number;
  minute: number;
  second: number;
  /** Seconds ahead of UTC. */
  offset: number;
}

export const SECONDS_PER_HOUR = 3600;
export const SECONDS_PER_DAY = 86_400;
/** Dates and weekdays repeat every 400 years. */
export const SECONDS_PER_400_YEARS = 12_622_780_800;
/** 26 hours, which is more than any offset that a POSIX rule can give. */
export const OFFSET_LIMIT = 93_600;

export const UTC: Zone = { offsetAt: () => 0 };

export function localTime(instant: number, zone: Zone): LocalTime {
  const offset = zone.offsetAt(instant);
  // Whole 400-year cycles are subtracted first, since adding the offset could exceed the range of a Date.
  const cycles = Math.trunc(instant / SECONDS_PER_400_YEARS);
  const date = new Date((instant - cycles * SECONDS_PER_400_YEARS + offset) * 1000);
  return {
    year: date.getUTCFullYear() + cycles * 400,
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    weekday: date.getUTCDay(),
    hour: date.getUTCHours(),
    minute: date.getUTCMinutes(),
    second: date.getUTCSeconds(),
    offset,
  };
}

/**
 * The instant at which a zone's clocks show a time. `wallTime` is the instant at which UTC's clocks show it.
 *
 * As in JavaScript's Date, a time that comes twice is the earlier one, and a time that the clocks skip is read with
 * the offset from before the change: 02:30 is 03:30 on the night that 02:00 becomes 03:00.
 */
export function instantOf(wallTime: number, zone: Zone): number {
  const offsets = [-OFFSET_LIMIT, 0, OFFSET_LIMIT].map((distance) => zone.offsetAt(wallTime + distance));
  const actualOffsets = offsets.map((offset) => zone.offsetAt(wallTime - offset));
  const fitting = offsets.filter((offset, index) => offset === actualOffsets[index]);
  // Clocks skip a time by going forward, so the offset from before the change is the smaller.
  return wallTime - (fitting.length > 0 ? Math.max(...fitting) : Math.min(...actualOffsets));
}

/** The seconds in `[+-]h[:mm[:ss]]`. */
export function secondsIn(text: string): number {
  const [hours, minutes = 0, seconds = 0] = text.split(":").map(Number);
  const size = Math.abs(hours) * SECONDS_PER_HOUR + minutes * 60 + seconds;
  return text.startsWith("-") ? 0 - size : size;
}
