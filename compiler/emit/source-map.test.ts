// Looks tokens of the generated code up in real maps.

import { SourceMapConsumer, type RawSourceMap } from "source-map";
import { expect, test } from "vitest";
import { compileInMemory } from "../../testing/compiling.ts";
import { sandbox } from "../../testing/sandbox.ts";

const MAIN = 'include "lib.deli"\n\n$greeting = "first mark"\nif true {\n  out shout $greeting\n}\n';
const LIB = '# Helpers.\nshout = {\n  arg $text\n  return ($text.upper + "second mark")\n}\n';

/** Columns count from 0, as in a source map. */
const LITERALS = { '"first mark"': "main.deli:3:12", '"second mark"': "lib.deli:4:24" };

async function expectLocations(code: string, map: unknown, locations: Record<string, string>): Promise<void> {
  await SourceMapConsumer.with(map as RawSourceMap, null, (consumer) => {
    const find = (token: string): string => {
      const before = code.slice(0, code.indexOf(token)).split("\n");
      const generated = { line: before.length, column: before.at(-1)!.length };
      const { source, line, column } = consumer.originalPositionFor(generated);
      return `${source}:${line}:${column}`;
    };
    expect(Object.fromEntries(Object.keys(locations).map((token) => [token, find(token)]))).toEqual(locations);
    expect([consumer.sourceContentFor("main.deli"), consumer.sourceContentFor("lib.deli")]).toEqual([MAIN, LIB]);
  });
}

test("the unbundled code maps to the script and to what it includes", async () => {
  const { output } = await compileInMemory(MAIN, { files: { "lib.deli": LIB }, emit: "code and map" });
  const names = { "greeting =": "main.deli:3:0", 'shout("5:7"': "main.deli:5:6", "upper(text": "lib.deli:4:10" };
  await expectLocations(output!.code, output!.map, { ...LITERALS, ...names });
});

test.for([[[]], [["--minify"]]])("so does a standalone file, with the options %j", async ([options]) => {
  const box = sandbox({ "main.deli": MAIN, "lib.deli": LIB });
  expect(await box.deli(["compile", "main.deli", ...options])).toMatchObject({ status: 0 });
  const code = box.read("main.mjs");
  const [, encoded] = /sourceMappingURL=data:[^,]*,(.*)/.exec(code)!;
  await expectLocations(code, JSON.parse(Buffer.from(encoded, "base64").toString()), LITERALS);
});
