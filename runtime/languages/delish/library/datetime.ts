import { raise, timeField, type Site } from "../../../index.ts";
import { DateTime, floorDivide, NANOS_PER_MILLI, NANOS_PER_SECOND } from "../values/datetime.ts";

let clockOffset: bigint | undefined;

/** The wall clock has only milliseconds, so the steady one supplies the rest for as long as the two agree. */
export function now(): DateTime {
  const wall = BigInt(Date.now()) * NANOS_PER_MILLI;
  const steady = process.hrtime.bigint();
  const ahead = clockOffset === undefined ? -1n : steady + clockOffset - wall;
  if (ahead < 0n || ahead > 2n * NANOS_PER_MILLI) clockOffset = wall - steady;
  return new DateTime(steady + clockOffset!);
}

export function year(value: DateTime, at: Site): number {
  return value.local(at).year;
}

export function month(value: DateTime, at: Site): number {
  return value.local(at).month;
}

export function day(value: DateTime, at: Site): number {
  return value.local(at).day;
}

export function hour(value: DateTime, at: Site): number {
  return value.local(at).hour;
}

export function minute(value: DateTime, at: Site): number {
  return value.local(at).minute;
}

export function second(value: DateTime, at: Site): number {
  return value.local(at).second;
}

export function nanosecond({ nanos }: DateTime): number {
  return Number(nanos - floorDivide(nanos, NANOS_PER_SECOND) * NANOS_PER_SECOND);
}

export function unixSeconds({ nanos }: DateTime): number {
  return Number(floorDivide(nanos, NANOS_PER_SECOND));
}

export function formatTime(value: DateTime, pattern: string, at: Site): string {
  const time = value.local(at);
  const hint = "the codes are %Y %m %d %H %M %S %F %T %z and %%";
  return pattern.replace(
    /%(.?)/gsu,
    (all, code: string) => timeField(time, code) ?? raise(`${all} is not a time code`, at, hint),
  );
}
