import { join } from "node:path";
import { expect, test } from "vitest";
import { sandbox } from "../testing/sandbox.ts";

test("word-count counts the words of files, or of its input", async () => {
  const script = join(import.meta.dirname, "word-count.slosh");
  const box = sandbox({ "a.txt": "The cat, the dog.\n", "b.txt": "A dog! The end (of it)" });
  const stdout = "3 the\n2 dog\n1 a\n1 cat\n1 end\n";
  expect(await box.deli([script, "a.txt", "b.txt"])).toMatchObject({ status: 0, stdout, stderr: "" });
  expect(await box.deli([script], { input: "b a b" })).toMatchObject({ status: 0, stdout: "2 b\n1 a\n" });
  expect(await box.deli([script, "c.txt"])).toMatchObject({ status: 1, stderr: expect.stringContaining("c.txt") });
});

test("queens finds one solution after another", async () => {
  const { status, stdout } = await sandbox().deli([join(import.meta.dirname, "queens.risp")]);
  expect(status).toBe(0);
  expect(stdout).toContain("\n(5 3 1 6 4 2)\n(4 1 5 2 6 3)\n");
});
