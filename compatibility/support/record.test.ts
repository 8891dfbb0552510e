import { expect, test } from "vitest";
import { sandbox } from "../../testing/sandbox.ts";
import { addToList } from "./record.ts";

test("recording appends what is new, and keeps what is no longer offered", () => {
  const box = sandbox({ "list.txt": "gone\nkept\n" });
  expect(addToList("list.txt", ["new", "kept", "new"], box.work)).toEqual(["new"]);
  expect(box.read("list.txt")).toBe("gone\nkept\nnew\n");
});
