import { expect, test } from "vitest";
import { withoutMemberComments } from "./comments.ts";

test("comments on members go, with their lines", () => {
  const code = "class A {\n  /**\n   * Why.\n   */\n  a() {}\n  // Why not.\n  b() {}\n}\n";
  expect(withoutMemberComments(code)).toBe("class A {\n  a() {}\n  b() {}\n}\n");
});

test.each([
  ["a file's heading", "// runtime/a.ts\nvar a;\n"],
  ["a licence", "function f() {\n  /*! zx */\n}\n"],
  ["an annotation", "var a = [\n  /* @__PURE__ */\n  f()\n];\n"],
  ["text that looks like a comment", "var a = `\n  // a\n`;\n"],
])("%s stays", (_, code) => expect(withoutMemberComments(code)).toBe(code));
