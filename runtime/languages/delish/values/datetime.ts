// Delish's DateTime: an instant with nanosecond precision, and its literal syntax.

import { currentZone, instantOf, localTime, raise, timeField, zoneOffset } from "../../../index.ts";
import type { LocalTime, Site } from "../../../index.ts";

export const NANOS_PER_SECOND = 1_000_000_000n;
export const NANOS_PER_MILLI = 1_000_000n;
/** The most seconds before or after 1970 that a Date can represent in every zone. */
const MAX_SECONDS = 8_639_999_000_000n;

export const DATETIME_FORM = /(\d{4})-(\d\d)-(\d\d)[Tt@ ](\d\d):(\d\d):(\d\d)(?:\.(\d{1,9}))?(Z|[-+]\d\d:?\d\d)?/;

/**
 * Code that may or may not meet a DateTime, such as `+` or `$row.month`, uses these methods and does not import what
 * they call. That keeps the time zones out of a script that makes no DateTime.
 */
export class DateTime {
  readonly type = "DateTime";

  /** Nanoseconds since 1970 began in UTC. */
  constructor(readonly nanos: bigint) {}

  get date(): Date {
    return new Date(Number(floorDivide(this.nanos, NANOS_PER_MILLI)));
  }

  plus(nanos: bigint, at: Site): DateTime {
    return dateTimeAt(this.nanos + nanos, at);
  }

  local(at: Site): LocalTime {
    return localTime(Number(floorDivide(this.nanos, NANOS_PER_SECOND)), currentZone(at));
  }

  toString(at: Site = ""): string {
    const time = this.local(at);
    return `${timeField(time, "F")}T${timeField(time, "T")}${zoneOffset(time, ":")}`;
  }
}

export function floorDivide(value: bigint, divisor: bigint): bigint {
  return value / divisor - (value % divisor < 0n ? 1n : 0n);
}

export function dateTimeAt(nanos: bigint, at: Site): DateTime {
  const seconds = nanos / NANOS_PER_SECOND;
  if (seconds > MAX_SECONDS || seconds < -MAX_SECONDS) raise(`no DateTime is ${seconds} seconds from 1970`, at);
  return new DateTime(nanos);
}

/** A date and time as it is written, which is not yet an instant if it has no zone. */
interface WrittenTime {
  /** Since 1970. A local time is counted as if it were in UTC. */
  seconds: number;
  nanosecond: bigint;
  isLocal: boolean;
}

/** Returns undefined for malformed text or an impossible date. It needs no time zone, so the compiler can use it. */
export function readDateTime(text: string): WrittenTime | undefined {
  const match = DATETIME_FORM.exec(text);
  if (match?.[0] !== text) return undefined;
  const [, year, month, day, hour, minute, second, fraction = "", zone] = match;
  const plain = `${year}-${month}-${day}T${hour}:${minute}:${second}`;
  // Date reads the 30th of February as a day in March.
  if (new Date(`${plain}Z`).toJSON()?.slice(0, 19) !== plain) return undefined;
  const millis = Date.parse(plain + (zone?.replace(/(\d\d)(\d\d)/, "$1:$2") ?? "Z"));
  if (Number.isNaN(millis)) return undefined;
  return { seconds: millis / 1000, nanosecond: BigInt(fraction.padEnd(9, "0")), isLocal: zone === undefined };
}

/** Text without an offset is read in the running task's time zone. */
export function parseDateTime(text: string, at: Site): DateTime | undefined {
  const written = readDateTime(text);
  if (!written) return undefined;
  const instant = written.isLocal ? instantOf(written.seconds, currentZone(at)) : written.seconds;
  return new DateTime(BigInt(instant) * NANOS_PER_SECOND + written.nanosecond);
}

/** Evaluates a literal, which the compiler has checked. It is parsed at run time because it may be in local time. */
export function dateTime(text: string, at: Site): DateTime {
  return parseDateTime(text, at)!;
}
