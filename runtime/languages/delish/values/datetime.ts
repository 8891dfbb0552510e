import { raise, timeField, zoneOffset, type Site } from "../../../index.ts";

export const NANOS_PER_SECOND = 1_000_000_000n;
export const NANOS_PER_MILLI = 1_000_000n;
/** The seconds on each side of 1970 that a Date can show in every zone. */
const LATEST_SECOND = 8_639_999_000_000n;

export const DATETIME_FORM = /(\d{4})-(\d\d)-(\d\d)[Tt@ ](\d\d):(\d\d):(\d\d)(?:\.(\d{1,9}))?(Z|[-+]\d\d:?\d\d)?/;

export class DateTime {
  readonly type = "DateTime";

  /** Nanoseconds since 1970 began in UTC. */
  constructor(readonly nanos: bigint) {}

  get date(): Date {
    return new Date(Number(floorDivide(this.nanos, NANOS_PER_MILLI)));
  }

  toString(): string {
    const { date } = this;
    return `${timeField(date, "F")}T${timeField(date, "T")}${zoneOffset(date, ":")}`;
  }
}

export function floorDivide(value: bigint, divisor: bigint): bigint {
  return value / divisor - (value % divisor < 0n ? 1n : 0n);
}

export function dateTimeAt(nanos: bigint, at: Site): DateTime {
  const seconds = nanos / NANOS_PER_SECOND;
  if (seconds > LATEST_SECOND || seconds < -LATEST_SECOND) raise(`no DateTime is ${seconds} seconds from 1970`, at);
  return new DateTime(nanos);
}

/** Undefined if the text has another form, or names an impossible date. */
export function parseDateTime(text: string): DateTime | undefined {
  const match = DATETIME_FORM.exec(text);
  if (match?.[0] !== text) return undefined;
  const [, year, month, day, hour, minute, second, fraction = "", zone = ""] = match;
  const plain = `${year}-${month}-${day}T${hour}:${minute}:${second}`;
  // Date reads the 30th of February as a day in March.
  if (new Date(`${plain}Z`).toJSON()?.slice(0, 19) !== plain) return undefined;
  const millis = new Date(plain + zone.replace(/(\d\d)(\d\d)/, "$1:$2")).getTime();
  return Number.isNaN(millis)
    ? undefined
    : new DateTime(BigInt(millis) * NANOS_PER_MILLI + BigInt(fraction.padEnd(9, "0")));
}

/** A literal, which the compiler has checked. It is read at run time because it may be in local time. */
export function dateTime(text: string): DateTime {
  return parseDateTime(text)!;
}
