// The functions of DateTime.

import { hostClock, raise, timeField, type LocalTime, type Site } from "../../../index.ts";
import { DateTime, floorDivide, NANOS_PER_SECOND } from "../values/datetime.ts";

export function now(): DateTime {
  return new DateTime(hostClock().now());
}

function localField(field: keyof LocalTime): (value: DateTime, at: Site) => number {
  return (value, at) => value.local(at)[field];
}

export const year = /* @__PURE__ */ localField("year");
export const month = /* @__PURE__ */ localField("month");
export const day = /* @__PURE__ */ localField("day");
export const hour = /* @__PURE__ */ localField("hour");
export const minute = /* @__PURE__ */ localField("minute");
export const second = /* @__PURE__ */ localField("second");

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
