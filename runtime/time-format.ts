// Writing local time.

function pad(value: number, width: number = 2): string {
  return (value < 0 ? "-" : "") + String(Math.abs(value)).padStart(width, "0");
}

/** The offset from UTC, such as `+01:00`. */
export function zoneOffset(date: Date, separator: string): string {
  const minutes = -Math.round(date.getTimezoneOffset());
  return `${minutes < 0 ? "-" : "+"}${pad(Math.floor(Math.abs(minutes) / 60))}${separator}${pad(Math.abs(minutes) % 60)}`;
}

/** One of date(1)'s `%` codes, or undefined for one that we do not have. */
export function timeField(date: Date, code: string): string | undefined {
  switch (code) {
    case "Y":
      return pad(date.getFullYear(), 4);
    case "m":
      return pad(date.getMonth() + 1);
    case "d":
      return pad(date.getDate());
    case "H":
      return pad(date.getHours());
    case "M":
      return pad(date.getMinutes());
    case "S":
      return pad(date.getSeconds());
    case "F":
      return ["Y", "m", "d"].map((part) => timeField(date, part)).join("-");
    case "T":
      return ["H", "M", "S"].map((part) => timeField(date, part)).join(":");
    case "z":
      return zoneOffset(date, "");
    case "%":
      return "%";
  }
}
