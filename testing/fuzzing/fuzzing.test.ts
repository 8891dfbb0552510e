// A fuzzer that finds nothing must be shown to be able to.

import { expect, onTestFinished, test } from "vitest";
import { judge } from "./faults.ts";
import { IsolatedCompiler } from "./isolation.ts";
import { minimise } from "./minimise.ts";

test("the worker answers, and is replaced after a hang", async () => {
  const compiler = new IsolatedCompiler();
  onTestFinished(() => compiler.close());
  const endless = await compiler.judge({ name: "main.slosh", text: "(comp-time (while #t 1))" }, 1);
  expect(endless.fault?.kind).toBe("hang");
  expect(await compiler.judge({ name: "main.deli", text: "out 1" }, 100_000)).toEqual({ accepted: true });
  expect(await compiler.judge({ name: "main.deli", text: "out (" }, 100_000)).toEqual({ accepted: false });
});

test("the worker has the packages that the compiler loads only when it needs them", async () => {
  const compiler = new IsolatedCompiler();
  onTestFinished(() => compiler.close());
  expect(await compiler.judge({ name: "main.deli", text: "out js '1 + 1'" }, 100_000)).toEqual({ accepted: true });
  expect(await compiler.judge({ name: "main.deli", text: "out js '1 +'" }, 100_000)).toEqual({ accepted: false });
});

test("a script's own JavaScript may be newer than the compiler's", async () => {
  const text = `out js 'import("./data.json", { with: { type: "json" } })'`;
  expect(await judge({ name: "main.deli", text })).toEqual({ accepted: true });
});

test("an input is cut down to what its fault needs", async () => {
  const input = { name: "main.f", text: "(echo 1)\n(let ((a (b c)) (d (bad e))) a)\n(echo 2)\n", files: { "b.f": "" } };
  const smallest = await minimise(input, async ({ text }) => text.includes("(bad"), Infinity);
  expect(smallest).toEqual({ name: "main.f", text: "(bad" });
});
