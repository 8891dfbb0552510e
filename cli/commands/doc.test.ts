import { expect, test } from "vitest";
import { loadFrontEnd } from "../../compiler/languages/index.ts";
import { LANGUAGES } from "../../compiler/source/languages.ts";
import { sandbox } from "../../testing/sandbox.ts";

test.each(LANGUAGES)("it lists the built-ins of $name under their headings", async (language) => {
  const { status, stdout } = await sandbox().deli(["doc", "--lang", language.name]);
  expect(status).toBe(0);
  const groups = new Set((await loadFrontEnd(language)).reference().map(({ group }) => group));
  expect(stdout.split("\n")).toEqual(expect.arrayContaining([...groups]));
});

test("it explains a function, with its example", async () => {
  const { stdout } = await sandbox().deli(["doc", "fail"]);
  expect(stdout).toMatch(/^fail MESSAGE[^]*\n {4}try \{ fail .*\n {4}# no disk 3\n$/);
});

test("a member is found by its own name and by its type's", async () => {
  const box = sandbox();
  const { stdout } = await box.deli(["doc", "Path.basename"]);
  expect(stdout).toContain("basename");
  for (const name of ["basename", "Path"]) expect((await box.deli(["doc", name])).stdout).toContain(stdout);
});

test("an unknown name gets the nearest one", async () => {
  const ended = await sandbox().deli(["doc", "basenmae"]);
  expect(ended).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining("did you mean basename?") });
});
