import { join } from "node:path";
import { expect, test } from "vitest";
import { sandbox } from "../testing/sandbox.ts";

test("todo.atom keeps its list from one run to the next", async () => {
  const [box, script] = [sandbox(), join(import.meta.dirname, "todo.atom")];
  await box.deli([script], { input: "add buy milk\nadd call Ann\n" });
  const { stdout } = await box.deli([script], { input: "done one\ndone 1\nadd rest\n" });
  expect(stdout).toBe("not understood: done one\n┌───To do───┐\n 1. call Ann \n 2. rest     \n└───────────┘\n");
  expect(box.read("todo.txt")).toBe("call Ann\nrest\n");
});

test("polyglot calls into the four other languages, run or compiled", async () => {
  const [box, script] = [sandbox(), join(import.meta.dirname, "polyglot/main.deli")];
  const text = "Five Languages at once";
  const stdout = "#### five\n######### languages\n## at\n#### once\nmean length: 4.75\n";
  expect(await box.deli(["run", script, text])).toMatchObject({ status: 0, stdout, stderr: "" });
  expect(await box.deli(["compile", script, "-o", "main.mjs"])).toMatchObject({ status: 0 });
  expect(await box.node(["main.mjs", text])).toMatchObject({ status: 0, stdout, stderr: "" });
});
