// Numbers and times.

import { builtinsOf } from "./builtin.ts";

const N = { N: "Integer" } as const;

const bits = { params: { N: "Bits", OTHER: "Bits" }, returnType: "Integer", effect: "impure", anyRadix: true } as const;

export const INTEGER = builtinsOf("Integer", {
  hex: {
    params: N,
    returnType: "Integer",
    effect: "pure",
    anyRadix: true,
    runs: "hex",
    doc: "The same number, shown in hexadecimal.",
    example: ["out Integer.hex 255", "0xFF"],
  },
  oct: {
    params: N,
    returnType: "Integer",
    effect: "pure",
    anyRadix: true,
    runs: "octal",
    doc: "The same number, shown in octal.",
  },
  dec: {
    params: N,
    returnType: "Integer",
    effect: "pure",
    runs: "inDecimal",
    doc: "The same number, shown in decimal.",
  },
  abs: {
    params: N,
    returnType: "Integer",
    effect: "impure",
    runs: "integerAbs",
    doc: "Without its sign, in decimal.",
  },
  "bit-and": {
    ...bits,
    runs: "bitAnd",
    doc: "The bits that are set in both.",
    example: ["out Integer.bit-and 0755 0o111", "0111"],
  },
  "bit-or": { ...bits, runs: "bitOr", doc: "The bits that are set in either." },
  "bit-not": { ...bits, params: { N: "Bits" }, runs: "bitNot", doc: "With every bit inverted." },
  round: {
    params: { N: "Number", PLACES: "Integer?" },
    returnType: ["Integer", "Decimal"],
    effect: "impure",
    runs: "round",
    doc: "The Integer itself, or with PLACES a Decimal of that scale.",
  },
});

const each = { params: { D: "Decimal..." }, returnType: ["Integer", "Array"], effect: "impure" } as const;

export const DECIMAL = builtinsOf("Decimal", {
  abs: { params: { D: "Number" }, returnType: "Decimal", effect: "pure", runs: "decimalAbs", doc: "Without its sign." },
  round: {
    params: { D: "Number", PLACES: "Integer?" },
    returnType: ["Integer", "Decimal"],
    effect: "impure",
    runs: "round",
    doc: "The nearest Integer, or with PLACES the nearest Decimal of that scale. Halves go away from zero.",
    example: ["out Decimal.round 2.345 2", "2.35"],
  },
  frac: {
    ...each,
    runs: "fraction",
    doc: "The digits after the point, as an Integer.",
    example: ["out Decimal.frac 3.140", "140"],
  },
  denominator: { ...each, runs: "denominator", doc: "10 to the power of the scale." },
  exponent: { ...each, runs: "exponent", doc: "The scale: how many digits follow the point." },
});

const field = { params: { T: "DateTime" }, returnType: "Integer", effect: "pure" } as const;
/** These fail if the time zone cannot be used. */
const localField = { ...field, effect: "impure" } as const;

export const DATETIME = builtinsOf("DateTime", {
  now: { returnType: "DateTime", effect: "pure", runs: "now", standalone: true, doc: "The present instant." },
  year: { ...localField, runs: "year", doc: "The year, in local time like the rest." },
  month: { ...localField, runs: "month", doc: "The month, from 1." },
  day: { ...localField, runs: "day", doc: "The day of the month." },
  hour: { ...localField, runs: "hour", doc: "The hour, from 0 to 23." },
  minute: { ...localField, runs: "minute", doc: "The minute." },
  second: { ...localField, runs: "second", doc: "The second." },
  nanosecond: { ...field, runs: "nanosecond", doc: "The nanoseconds within the second." },
  unix: {
    ...field,
    runs: "unixSeconds",
    doc: "The whole seconds since 1970.",
    example: ["out DateTime.unix 1970-01-01T00:01:00Z", "60"],
  },
  format: {
    params: { T: "DateTime", PATTERN: "String" },
    returnType: "String",
    effect: "impure",
    runs: "formatTime",
    doc: "As date(1) would write it, with the codes `%Y %m %d %H %M %S %F %T %z %%`.",
    example: ['out DateTime.format 2031-04-05T06:07:08 "%F at %H:%M"', "2031-04-05 at 06:07"],
  },
});
