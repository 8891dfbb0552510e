import * as fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { sandbox } from "../../../testing/sandbox.ts";
import { watch } from "./watch.ts";

test("a change of any kind during the work causes another round", async () => {
  const box = sandbox({ old: "older than the watch", other: "" });
  const file = box.path("watched");
  const changes = [
    // The clock that stamps files lags by some milliseconds.
    () => sleep(50).then(() => fs.writeFileSync(file, "made")),
    () => fs.writeFileSync(file, "edited"),
    () => fs.rmSync(file),
    () => fs.symlinkSync("old", file),
    () => Promise.reject(new Error("every change was seen")),
  ];
  const watching = watch(async () => {
    await changes.shift()!();
    return [box.path("other"), file];
  });
  await expect(watching).rejects.toThrow("every change was seen");
});
