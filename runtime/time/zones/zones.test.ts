// Zones, compared with GNU date where it is installed, and with JavaScript's Date.

import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { someOf } from "../../../testing/extent.ts";
import { sandbox } from "../../../testing/sandbox.ts";
import { rootTask } from "../../tasks/program.ts";
import { switchTo } from "../../tasks/task.ts";
import { findZone, instantOf, localTime, timeField, type Zone } from "../index.ts";
import { ianaSpelling, intlZone } from "./intl.ts";
import { parseTzif } from "./tzif.ts";

const DATABASE = "/usr/share/zoneinfo";
const NO_DATABASE = "/dev/null/zoneinfo";
const hasGnuDate = /GNU coreutils/.test(spawnSync("date", ["--version"], { encoding: "utf8" }).stdout ?? "");
const hasDatabase = fs.existsSync(`${DATABASE}/America/New_York`);

beforeAll(() => switchTo(rootTask({ listing: { file: "test", lines: {} }, args: [], host: {}, isEmbedded: true }, {})));

const zoneOf = (value: string, folder?: string): Zone => findZone(value, "the zone", "", folder);

/** Instants from the start of one year to the start of another. */
function instants(firstYear: number, endYear: number, step: number): number[] {
  const [start, end] = [Date.UTC(firstYear, 0) / 1000, Date.UTC(endYear, 0) / 1000];
  return Array.from({ length: Math.floor((end - start) / step) }, (_, index) => start + index * step);
}

/** The seconds on both sides of each change of a zone's offset in a year. */
function changesIn(year: number, zone: Zone): number[] {
  return instants(year, year + 1, 900)
    .filter((instant) => zone.offsetAt(instant - 1) !== zone.offsetAt(instant))
    .flatMap((instant) => [instant - 1, instant]);
}

function show(instant: number, zone: Zone): string {
  const time = localTime(instant, zone);
  return [...["Y", "m", "d", "T", "z"].map((code) => timeField(time, code)), time.weekday].join(" ");
}

function expectSameAsDate(value: string, zone: Zone = zoneOf(value)): void {
  const samples = [
    ...instants(1800, 2200, 4_000_003),
    ...instants(9990, 10_010, 4_000_003),
    ...[2024, 2041].flatMap((year) => changesIn(year, zone)),
  ];
  const { stdout } = spawnSync("date", ["-f", "-", "+%Y %m %d %T %z %w"], {
    input: samples.map((instant) => `@${instant}\n`).join(""),
    env: { PATH: process.env.PATH, TZ: value },
    encoding: "utf8",
  });
  expect(samples.map((instant) => show(instant, zone))).toEqual(stdout.trimEnd().split("\n"));
}

describe.runIf(hasGnuDate)("as GNU date has it", () => {
  test.each(
    someOf([
      "",
      ":",
      "UTC",
      "UTC0",
      "UTC+3",
      ":UTC+3",
      "GMT-2",
      "IST-5:30",
      "LMT+0:43:08",
      "<+0545>-5:45",
      "<-03>3<-02>,M3.5.0/-2,M10.5.0/-1",
      "CET-1CEST,M3.5.0,M10.5.0/3",
      "EST5EDT,M3.2.0/2:30:00,M11.1.0",
      "AEST-10AEDT,M10.1.0,M4.1.0/3",
      "LHST-10:30LHDT-11,M10.1.0,M4.1.0",
      "IST-1GMT0,M10.5.0,M3.5.0/1",
      "IST-2IDT,M3.4.4/26,M10.5.0",
      "AAA3BBB,J60,J300/0",
      "AAA3BBB,J59,J300",
      "AAA3BBB,59,300",
      "AAA3BBB,M2.5.4,M12.5.0",
    ]),
  )("the rule %j", (value) => expectSameAsDate(value));

  test.runIf(hasDatabase).each(
    someOf([
      "Asia/Kolkata",
      ":America/New_York",
      "Europe/Dublin",
      "Australia/Lord_Howe",
      "Africa/Casablanca",
      "Africa/Monrovia",
      "Pacific/Apia",
      "America/Nuuk",
      "Etc/GMT+5",
      `${DATABASE}/Asia/Kathmandu`,
      ":/etc/localtime",
      // Some systems package these apart.
      ...["US/Eastern", "EST5EDT", "posix/Europe/Paris"].filter((name) => fs.existsSync(`${DATABASE}/${name}`)),
    ]),
  )("the file for %s", (value) => expectSameAsDate(value));

  test.runIf(hasDatabase).each(
    someOf([
      ["Asia/Kolkata", "Asia/Kolkata"],
      ["US/Eastern", "America/New_York"],
      ["posix/Australia/Sydney", "Australia/Sydney"],
      ["Etc/GMT+5", "Etc/GMT+5"],
      ["/dev/null/zoneinfo/Asia/Tokyo", "Asia/Tokyo"],
    ]),
  )("%s without the system's database", (value, name) => expectSameAsDate(name, zoneOf(value, NO_DATABASE)));
});

test.each(["America/New_York", "Australia/Lord_Howe", "Pacific/Apia", "Europe/Dublin"])(
  "local times in %s, skipped and repeated ones too, are the instants that Date gives",
  (name) => {
    const zone = zoneOf(name, NO_DATABASE);
    const wallTimes = [...instants(1850, 2100, 9_000_001), ...instants(2011, 2012, 1800)];
    const script = `
      const wallTimes = JSON.parse(fs.readFileSync(0));
      console.log(JSON.stringify(wallTimes.map((time) => Date.parse(new Date(time * 1000).toJSON().slice(0, -1)) / 1000)));`;
    const options = { input: JSON.stringify(wallTimes), env: { TZ: name }, encoding: "utf8" } as const;
    const { stdout } = spawnSync(process.execPath, ["-e", script], options);
    expect(wallTimes.map((time) => instantOf(time, zone))).toEqual(JSON.parse(stdout));
  },
);

test("the first and last instants of a Date can be shown", () => {
  expect(show(8.64e12, zoneOf("AAA-1BBB,M3.5.0,M10.5.0"))).toBe("275760 09 13 02:00:00 +0200 6");
  expect(show(-8.64e12, zoneOf("UTC+3"))).toBe("-271821 04 19 21:00:00 -0300 1");
});

test("summer time may last all year", () => {
  const zone = zoneOf("EST5EDT,0/0,J365/25");
  expect(new Set(instants(2023, 2026, 3600).map(zone.offsetAt))).toEqual(new Set([-4 * 3600]));
});

test("a rule without dates has those of the United States", () => {
  expect(changesIn(2031, zoneOf("AAA5BBB"))).toEqual(changesIn(2031, zoneOf("America/New_York")));
});

test.each([
  ...[
    "Mars/Base",
    "IST",
    "Ist",
    "PST",
    "CST",
    "ACT",
    "asia/kolkata",
    "ASIA/KOLKATA",
    "utc",
    "SystemV/EST5",
    "US/Pacific-New",
  ],
  ...["+05:30", "-08", "Z", " UTC", "UTC+25", "UTC+0530", "AB3", "UTC3,J1,J2", "AAA3BBB,J1", "AAA3BBB,J0,J9"],
  ...["AAA3BBB,1,366", "AAA3BBB,M13.1.0,M1.1.0", "AAA3BBB,1,2/168", "AAA3BBB,1,2,3", "/dev/null", "/dev/null/zone"],
])("%j is refused", (value) => {
  expect(() => zoneOf(value, NO_DATABASE)).toThrow(`cannot use ${JSON.stringify(value)} as the zone: `);
});

test("every name of a zone gets through to Intl", () => {
  const index = `${DATABASE}/tzdata.zi`;
  const lines = fs.existsSync(index) ? fs.readFileSync(index, "utf8").matchAll(/^(?:Z|L \S+) (\S+)/gm) : [];
  const names = [...Intl.supportedValuesOf("timeZone"), ...Array.from(lines, ([, name]) => name)];
  expect(names.filter((name) => ianaSpelling(name.toUpperCase()) !== name)).toEqual([]);
  expect(Intl.supportedValuesOf("timeZone").filter((name) => !intlZone(name))).toEqual([]);
});

test("a link into a database that is not there is followed by its name", () => {
  const box = sandbox();
  fs.symlinkSync("missing/zoneinfo/Asia/Tokyo", box.path("localtime"));
  expect(zoneOf(box.path("localtime")).offsetAt(0)).toBe(9 * 3600);
});

test.runIf(hasDatabase)("a zone file that is cut short anywhere is refused", () => {
  const bytes = fs.readFileSync(`${DATABASE}/Asia/Kolkata`);
  for (let size = 4; size < bytes.length; size++) expect(() => parseTzif(bytes.subarray(0, size))).toThrow("damaged");
});

test.runIf(fs.existsSync(`${DATABASE}/right/UTC`))("a zone that counts leap seconds is refused", () => {
  expect(() => zoneOf("right/UTC")).toThrow("leap seconds");
});
