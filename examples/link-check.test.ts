import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { sandbox } from "../testing/sandbox.ts";

const SCRIPT = join(import.meta.dirname, "link-check.f");

test("link-check names each broken link once, and its status says whether there was any", async () => {
  const server = createServer((request, response) => response.writeHead(request.url === "/here" ? 200 : 404).end());
  onTestFinished(() => void server.close());
  await once(server.listen(0, "127.0.0.1"), "listening");
  const site = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const box = sandbox({ "good.md": `See ${site}/here.\n`, "bad one.md": `[a](${site}/gone) <${site}/gone>\n` });

  expect(await box.deli([SCRIPT, "good.md"])).toMatchObject({ status: 0, stdout: "1 checked, 0 broken\n" });
  expect(await box.deli([SCRIPT, "good.md", "bad one.md"])).toMatchObject({
    status: 1,
    stdout: `bad one.md: ${site}/gone: status 404\n2 checked, 1 broken\n`,
  });
});
