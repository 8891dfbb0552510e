import { expect, test } from "vitest";
import { runEmbedded } from "../../../runtime/index.ts";
import { sandbox } from "../../../testing/sandbox.ts";
import { SourceFile } from "../../source/source-file.ts";
import { FleshSession } from "./session.ts";

test("a session runs the configuration file, and makes the prompt anew each time", async () => {
  const box = sandbox({ "conf.f": "(def place '' 1) (def CFG_FLESH_L_PROMPT '' () (echo 'at ' place))" });
  const prompts: string[][] = [];
  const main = async (): Promise<void> => {
    const session = new FleshSession();
    await session.configure();
    prompts.push(await session.prompt());
    await session.runSource(new SourceFile("line", "line", "(inc place) (def prompt '' 0)"));
    prompts.push(await session.prompt());
  };
  await runEmbedded(main, { file: "line", lines: {} }, [], { env: { FLESH_CFG_FILE: box.path("conf.f") } });
  expect(prompts).toEqual([
    ["at 1", ">", ""],
    ["at 2", ">", ""],
  ]);
});
