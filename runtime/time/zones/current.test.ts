// What fixtures cannot show of a task's zone: embedded runs, the system's zone, and what a script carries.

import { expect, test } from "vitest";
import { build } from "../../../dist/index.js";
import { sandbox } from "../../../testing/sandbox.ts";

const SHOW = "out 2031-07-01T12:00:00Z\n";

test("embedded runs each have their own zone, and leave the host's alone", async () => {
  const host = `
    import main from "./script.mjs";
    const statuses = await Promise.all(["Asia/Kolkata", "UTC+3"].map((TZ) => main([], { env: { TZ } })));
    console.log(statuses, process.env.TZ, new Date(0).getHours());`;
  const box = sandbox({ "script.deli": `sleep 0.01\n${SHOW}`, "host.mjs": host });
  expect((await build(box.path("script.deli"), { kind: "main", sourcemap: "none" })).diagnostics).toEqual([]);
  const { stdout } = await box.node(["host.mjs"], { env: { TZ: "Asia/Tokyo" } });
  expect(stdout.trimEnd().split("\n").sort()).toEqual([
    "2031-07-01T09:00:00-03:00",
    "2031-07-01T17:30:00+05:30",
    "[ 0, 0 ] Asia/Tokyo 9",
  ]);
});

test("without TZ the zone is the system's, even if the process started with one", async () => {
  const box = sandbox({ "show.deli": SHOW, "remove.deli": `$gone = js 'delete process.env.TZ'\n${SHOW}` });
  const system = await box.deli(["show.deli"], { env: { TZ: ":/etc/localtime" } });
  expect(system.stdout).toMatch(/^2031-07-0/);
  expect(await box.deli(["show.deli"], { env: { TZ: undefined } })).toEqual(system);
  expect(await box.deli(["remove.deli"], { env: { TZ: "AAA-1:23" } })).toEqual(system);
});

test("Atom's date and time are in the zone", async () => {
  const box = sandbox({ "main.atom": "print(date@str, date@weekday, time@str)", "clock.cjs": "Date.now = () => 0;" });
  expect((await build(box.path("main.atom"), { sourcemap: "none" })).diagnostics).toEqual([]);
  const { stdout } = await box.node(["-r", "./clock.cjs", "main.mjs"], { env: { TZ: "<-0245>2:45" } });
  expect(stdout).toBe("12/31/69 3 9:15 PM\n");
});

test.each([undefined, "", "UTC", "Etc/UTC", "UTC0"])("TZ=%j needs no Intl", async (TZ) => {
  const box = sandbox({ "main.deli": SHOW, "no-intl.cjs": "Intl.DateTimeFormat = function () { process.exit(9) };" });
  expect((await build(box.path("main.deli"), { sourcemap: "none" })).diagnostics).toEqual([]);
  const ended = await box.node(["-r", "./no-intl.cjs", "main.mjs"], { env: { TZ, TZDIR: box.work } });
  expect(ended).toMatchObject({ status: 0, stderr: "" });
});

test("a script that makes no DateTime carries no time zones", async () => {
  const box = sandbox({ "any.deli": "$o = Object('{}')\nout $o, ($o.a + 1), $o.a.month\n", "time.deli": SHOW });
  for (const name of ["any.deli", "time.deli"]) await build(box.path(name), { sourcemap: "none" });
  expect(box.read("time.mjs")).toContain("TZif");
  expect(box.read("any.mjs")).not.toContain("TZif");
});
