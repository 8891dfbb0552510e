import { hostClock, raise, timeField, type Site } from "../../../index.ts";
import { DateTime, floorDivide, NANOS_PER_SECOND } from "../values/datetime.ts";

export function now(): DateTime {
  return new DateTime(hostClock().now());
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
