import { expect, test } from "vitest";
import { toCommonJs } from "./commonjs.ts";

function run(texts: Record<string, string>) {
  const converted = toCommonJs(new Map(Object.entries(texts)));
  const loaded = {};
  const require = (specifier) => {
    const module = { url: "file:///deli", exports: undefined };
    if (!loaded[specifier]) new Function("require", "module", converted.get(specifier)!)(require, module);
    return (loaded[specifier] ??= module.exports);
  };
  return require("main").result;
}

test.each(["n = 1", "n++", "[n] = [1]", "({ a: n } = { a: 1 })", "for (n of [1]);"])("importers see `%s`", (change) => {
  const result = run({
    counter: `var n = 0; function bump() { ${change} } export { n as count, bump };`,
    main: `import { count as seen, bump } from "counter"; import * as all from "counter";
      var before = seen; bump();
      var result = [before, { seen }, all.count, ((seen) => seen)(7)]; export { result };`,
  });
  expect(result).toEqual([0, { seen: 1 }, 1, 7]);
});

test("`import()` gives the same module as `import`, and `import.meta.url` is the loader's", async () => {
  const result = await run({
    other: "var thing = {}; export { thing };",
    main: `import { thing } from "other";
      var result = import("other").then((other) => [other.thing === thing, import.meta.url]); export { result };`,
  });
  expect(result).toEqual([true, "file:///deli"]);
});

test("a form of export that it does not know is refused", () => {
  expect(() => run({ main: "export default 1;" })).toThrow("cannot convert export default 1;");
});
