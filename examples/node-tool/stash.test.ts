import { cpSync, readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { installDeli, keepOnly } from "../../testing/project.ts";
import { sandbox } from "../../testing/sandbox.ts";

test("the tool runs from its sources, and bundled with nothing beside it", async () => {
  const box = sandbox({ "site/index.html": "hello\n", "site/css/a.css": "", "site/debug.log": "" });
  cpSync(import.meta.dirname, box.work, { recursive: true, filter: (path) => !path.endsWith("/node_modules") });
  installDeli(box);
  const packed = await box.node(["--import", "deli-shell/register", "stash.mjs", "pack", "site", "site.tgz", "*.log"]);
  expect(packed).toMatchObject({ stderr: "", stdout: expect.stringMatching(/^wrote site\.tgz \(\d+ bytes\)\n$/) });

  expect(await box.node(["build.mjs"])).toMatchObject({ status: 0, stderr: "" });
  keepOnly(box, "dist", "site.tgz");
  const stash = (...args: string[]) => box.node(["dist/stash.mjs", ...args]);
  expect((await stash("list", "site.tgz")).stdout).toBe('["./css/a.css","./index.html"]\n');
  const inside = await stash("inside", "site.tgz", "sh", "-c", "cat index.html; exit 3");
  expect(inside).toMatchObject({ status: 3, stdout: "hello\n" });
  expect(readdirSync(box.env.TMPDIR!)).toEqual([]);
  const failed = await stash("pack", "gone", "a.tgz");
  expect(failed).toMatchObject({ status: 2, stderr: "stash: gone is not a folder (archives.deli:9)\n" });
});
