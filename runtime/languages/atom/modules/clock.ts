// `date` and `time`, which are local.

import { timeField } from "../../../index.ts";
import { table, type Table } from "../table.ts";

export function dateNow(): Table {
  const now = new Date();
  const [day, month, year, weekday] = [now.getDate(), now.getMonth() + 1, now.getFullYear(), now.getDay()];
  const str = ["m", "d", "Y"].map((code) => timeField(now, code)!.slice(-2)).join("/");
  return table(Object.entries({ day, month, year, weekday, str }));
}

export function timeNow(): Table {
  const now = new Date();
  const [hour, minute, second] = [now.getHours(), now.getMinutes(), now.getSeconds()];
  const str = `${hour % 12 || 12}:${timeField(now, "M")} ${hour < 12 ? "AM" : "PM"}`;
  return table(Object.entries({ hour, minute, second, str }));
}
