// The files of the system's zone database, such as /etc/localtime. RFC 8536 describes their format, TZif.

import { partitionPoint } from "../../core/collections/search.ts";
import { parseRule } from "./posix-rule.ts";
import { OFFSET_LIMIT, type Zone } from "./zone.ts";

const HEADER_SIZE = 44;
const TYPE_SIZE = 6;

/** Where the tables that follow a header are in the file. */
interface Layout {
  transitionCount: number;
  typeCount: number;
  leapCount: number;
  timesAt: number;
  indexesAt: number;
  typesAt: number;
  end: number;
}

/** Throws an Error that says why, if the file cannot be used. */
export function parseTzif(bytes: Buffer): Zone {
  if (bytes.toString("latin1", 0, 4) !== "TZif") throw new Error("it is not a time zone file");
  const first = readLayout(bytes, 0, 4);
  // From version 2 on, the tables come again with 64-bit times, and then a rule for the years after them.
  const isWide = bytes[4] !== 0;
  const layout = isWide ? readLayout(bytes, first.end, 8) : first;
  if (layout.leapCount > 0) throw new Error("it counts leap seconds, which are not supported");

  const typeOffsets = Array.from({ length: layout.typeCount }, (_, index) =>
    bytes.readInt32BE(layout.typesAt + index * TYPE_SIZE),
  );
  const times = Array.from({ length: layout.transitionCount }, (_, index) =>
    isWide ? Number(bytes.readBigInt64BE(layout.timesAt + index * 8)) : bytes.readInt32BE(layout.timesAt + index * 4),
  );
  // The offset after each number of transitions. Before any, it is that of the first type.
  const offsets = [0, ...bytes.subarray(layout.indexesAt, layout.typesAt)].map((type) => typeOffsets[type]);
  if (!offsets.every((offset) => Math.abs(offset) < OFFSET_LIMIT)) throwDamaged();
  const rule = isWide ? readFooter(bytes, layout.end) : undefined;

  return {
    offsetAt(instant) {
      const passed = partitionPoint(times, (time) => time <= instant);
      return rule && passed === times.length ? rule.offsetAt(instant) : offsets[passed];
    },
  };
}

function readLayout(bytes: Buffer, start: number, timeSize: number): Layout {
  const timesAt = start + HEADER_SIZE;
  if (timesAt > bytes.length) throwDamaged();
  const [utcFlagCount, standardFlagCount, leapCount, transitionCount, typeCount, namesSize] = Array.from(
    { length: 6 },
    (_, index) => bytes.readUInt32BE(start + 20 + index * 4),
  );
  const indexesAt = timesAt + transitionCount * timeSize;
  const typesAt = indexesAt + transitionCount;
  const unusedSize = namesSize + leapCount * (timeSize + 4) + standardFlagCount + utcFlagCount;
  const end = typesAt + typeCount * TYPE_SIZE + unusedSize;
  if (end > bytes.length) throwDamaged();
  return { transitionCount, typeCount, leapCount, timesAt, indexesAt, typesAt, end };
}

function readFooter(bytes: Buffer, start: number): Zone | undefined {
  const [, text] = /^\n(.*)\n/.exec(bytes.toString("latin1", start)) ?? throwDamaged();
  return text === "" ? undefined : (parseRule(text) ?? throwDamaged());
}

function throwDamaged(): never {
  throw new Error("it is damaged");
}
