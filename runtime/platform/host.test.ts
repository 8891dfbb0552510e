// Every effect of a script goes through its run's host, in each language.

import childProcess from "node:child_process";
import fs from "node:fs";
import { createServer, Socket, type AddressInfo } from "node:net";
import { expect, onTestFinished, test, vi } from "vitest";
import { compileInMemory } from "../../testing/compiling.ts";
import { loadFragment } from "../../testing/in-process.ts";
import { recordingHost, type World } from "../../testing/recording-host/index.ts";
import { sandbox } from "../../testing/sandbox.ts";

const PROGRAMS: World["programs"] = {
  echo: (args) => `${args.join(" ")}\n`,
  tr: (_, input) => input.toUpperCase(),
};

const REPLACE_NOTE = ["create ./DRAFT", 'write ./DRAFT "tea"', "chmod ./DRAFT 644", "rename ./DRAFT to ./note"];
const READ_NOTE = ["read ./note"];
const PIPELINE = ["run echo tea", 'write pipe "tea\\n"', "run tr a-z A-Z", "read pipe", 'write stdout "TEA\\n"'];
const REQUEST = ["request GET URL", 'write stdout "menu\\n"'];
// A real one would outlast the test's time limit.
const SLEEP = ["sleep 3600000 ms"];

/** Each script does as much as its language can. `URL` stands for the address of a page. */
const SCRIPTS: { name: string; text: string; effects: string[] }[] = [
  {
    name: "main.deli",
    text: `
      Path.write ./note "tea"
      run echo (Path.read ./note) | tr a-z A-Z
      out (fetch "URL").text
      sleep 3600
      Path.remove ./note`,
    effects: [...REPLACE_NOTE, ...READ_NOTE, ...PIPELINE, ...REQUEST, ...SLEEP, "remove ./note"],
  },
  {
    name: "main.f",
    text: `
      (write-file "note" "tea")
      (def note "" (read-file "note"))
      (pipe ("echo" note) (tr a-z A-Z))
      (echo (cdr (http-get "URL")))
      (sleep 3600)
      (delete-file "note")`,
    effects: [...REPLACE_NOTE, ...READ_NOTE, ...PIPELINE, ...REQUEST, ...SLEEP, "remove ./note"],
  },
  {
    // slosh has no built-in for HTTP.
    name: "main.slosh",
    text: `
      (let (file (fopen "note" :create)) (fpr file "tea") (fclose file))
      (sh "echo" (read-line (fopen "note")) "| tr a-z A-Z")
      (sleep 3600000)
      (prn (random 6))
      (fs-rm "note")`,
    effects: [
      ...["create ./note", 'write ./note "tea"', ...READ_NOTE, ...PIPELINE, ...SLEEP],
      ...["draw a random number", 'write stdout "0\\n"', "remove ./note"],
    ],
  },
  {
    // Atom has no built-in for HTTP either, and runs commands only one at a time.
    name: "main.atom",
    text: `
      file@write("note", "tea");
      "echo"' (file@read("note"));
      sleep(3600)`,
    effects: [...REPLACE_NOTE, ...READ_NOTE, "run echo tea", 'write stdout "tea\\n"', ...SLEEP],
  },
  {
    // Risp has no files, commands, network or clock. Printing the value of each form is its only effect.
    name: "main.risp",
    text: "(+ 1 2)",
    effects: ['write stdout "3\\n"'],
  },
];

/** The address of a real server, so that a request that missed the host would go nowhere else. */
async function startServer(): Promise<string> {
  const server = createServer((socket) => socket.destroy());
  onTestFinished(() => void server.close());
  await new Promise<void>((listening) => server.listen(0, "127.0.0.1", listening));
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
}

/** The names of Node's functions for files, programs and connections that are called while `work` runs. */
async function systemCallsDuring(work: () => Promise<unknown>): Promise<string[]> {
  const spyOn = (owner: object, name: string) => vi.spyOn(owner as Record<string, () => unknown>, name).mockName(name);
  const spyOnAll = (module: object) =>
    Object.keys(module)
      .filter((name) => /^[a-z]/.test(name) && typeof module[name] === "function")
      .map((name) => spyOn(module, name));
  const spies = [...[fs, fs.promises, childProcess].flatMap(spyOnAll), spyOn(Socket.prototype, "connect")];
  try {
    await work();
    return spies.filter(({ mock }) => mock.calls.length > 0).map((spy) => spy.getMockName());
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}

test.for(SCRIPTS)("every effect of $name is on its host, and none is real", async ({ name, text, effects }) => {
  // The folder is a real one too, so that an effect that missed the host would succeed and be seen.
  const box = sandbox();
  const url = await startServer();
  const { output, diagnostics } = await compileInMemory(text.replace("URL", url), { name, asFragment: true });
  expect(diagnostics).toEqual([]);
  const start = loadFragment(output!.code);

  const run = async (): Promise<void> => {
    const recording = recordingHost({ folders: [box.work], programs: PROGRAMS, pages: { [url]: "menu" } });
    const status = await start([], { cwd: box.work, env: box.env }, recording.host);
    const seen = recording.effects.map((effect) =>
      effect
        .replaceAll(box.work, ".")
        .replaceAll("././", "./")
        .replace(url, "URL")
        .replace(/\.deli-\S+\.tmp/, "DRAFT"),
    );
    expect({ status, effects: seen }).toEqual({ status: 0, effects });
  };
  // The first run loads the parts of the runtime that it needs, which does read the disk.
  await run();
  expect(await systemCallsDuring(run)).toEqual([]);
  expect(fs.readdirSync(box.root, { recursive: true }).sort()).toEqual(["home", "tmp", "work"]);
});

test("the same watch sees the effects of a script on the real host", async () => {
  const box = sandbox();
  const text = `Path.write ./note "tea"; run true; try { fetch "${await startServer()}" } catch { }`;
  const start = loadFragment((await compileInMemory(text, { asFragment: true })).output!.code);
  const calls = await systemCallsDuring(() => start([], { cwd: box.work, env: box.env }, {}));
  expect(calls).toEqual(expect.arrayContaining(["openSync", "spawn", "connect"]));
  expect(box.read("note")).toBe("tea");
});
