// Atom's `date` and `time` modules, in the local time zone.

import { currentZone, hostClock, localTime, timeField, type LocalTime, type Site } from "../../../index.ts";
import { table, type Table } from "../values/table.ts";

function localNow(at: Site): LocalTime {
  return localTime(Number(hostClock().now() / 1_000_000_000n), currentZone(at));
}

export function dateNow(at: Site): Table {
  const now = localNow(at);
  const { day, month, year, weekday } = now;
  const str = ["m", "d", "Y"].map((code) => timeField(now, code)!.slice(-2)).join("/");
  return table(Object.entries({ day, month, year, weekday, str }));
}

export function timeNow(at: Site): Table {
  const now = localNow(at);
  const { hour, minute, second } = now;
  const str = `${hour % 12 || 12}:${timeField(now, "M")} ${hour < 12 ? "AM" : "PM"}`;
  return table(Object.entries({ hour, minute, second, str }));
}
