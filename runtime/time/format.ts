// Formats local time.

import type { LocalTime } from "./zones/zone.ts";

function pad(value: number, width: number = 2): string {
  return (value < 0 ? "-" : "") + String(Math.abs(value)).padStart(width, "0");
}

/** The offset from UTC, such as `+01:00`. As in date(1), its seconds are dropped. */
export function zoneOffset({ offset }: LocalTime, separator: string): string {
  const minutes = Math.trunc(offset / 60);
  return `${minutes < 0 ? "-" : "+"}${pad(Math.floor(Math.abs(minutes) / 60))}${separator}${pad(Math.abs(minutes) % 60)}`;
}

/** Formats one of date(1)'s `%` codes. Returns undefined for an unsupported code. */
export function timeField(time: LocalTime, code: string): string | undefined {
  switch (code) {
    case "Y":
      return pad(time.year, 4);
    case "m":
      return pad(time.month);
    case "d":
      return pad(time.day);
    case "H":
      return pad(time.hour);
    case "M":
      return pad(time.minute);
    case "S":
      return pad(time.second);
    case "F":
      return `${pad(time.year, 4)}-${pad(time.month)}-${pad(time.day)}`;
    case "T":
      return `${pad(time.hour)}:${pad(time.minute)}:${pad(time.second)}`;
    case "z":
      return zoneOffset(time, "");
    case "%":
      return "%";
  }
}
