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

export function year({ date }: DateTime): number {
  return date.getFullYear();
}

export function month({ date }: DateTime): number {
  return date.getMonth() + 1;
}

export function day({ date }: DateTime): number {
  return date.getDate();
}

export function hour({ date }: DateTime): number {
  return date.getHours();
}

export function minute({ date }: DateTime): number {
  return date.getMinutes();
}

export function second({ date }: DateTime): number {
  return date.getSeconds();
}

export function nanosecond({ nanos }: DateTime): number {
  return Number(nanos - floorDivide(nanos, NANOS_PER_SECOND) * NANOS_PER_SECOND);
}

export function unixSeconds({ nanos }: DateTime): number {
  return Number(floorDivide(nanos, NANOS_PER_SECOND));
}

export function formatTime({ date }: DateTime, pattern: string, at: Site): string {
  const hint = "the codes are %Y %m %d %H %M %S %F %T %z and %%";
  return pattern.replace(
    /%(.?)/gsu,
    (all, code: string) => timeField(date, code) ?? raise(`${all} is not a time code`, at, hint),
  );
}
