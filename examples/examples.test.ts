import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, onTestFinished, test } from "vitest";
import manifest from "../package.json" with { type: "json" };
import { FULL_ONLY, someOf } from "../testing/extent.ts";
import { DELI, ROOT, sandbox, type Ended, type RunOptions, type Sandbox } from "../testing/sandbox.ts";

const example =
  (name: string) =>
  (box: Sandbox, args: string[] = [], options?: RunOptions): Promise<Ended> =>
    box.deli([join(import.meta.dirname, `${name}.deli`), ...args], options);

const failure = (status: number, message: string) => ({ status, stderr: expect.stringContaining(message) });

async function git(box: Sandbox, ...args: string[]): Promise<string> {
  const { status, stdout, stderr } = await box.run(["git", ...args]);
  expect(status, stderr).toBe(0);
  return stdout.trimEnd();
}

async function commit(box: Sandbox, subject: string): Promise<void> {
  await git(box, "add", "--all");
  await git(box, "commit", "--allow-empty", "--message", subject);
}

async function repository(files: Record<string, string | Uint8Array>): Promise<Sandbox> {
  const box = sandbox({ ...files, "../home/.gitconfig": "[user]\nname = test\nemail = test@example.invalid\n" });
  Object.assign(box.env, { GIT_CONFIG_NOSYSTEM: "1", GIT_COMMITTER_DATE: "2031-04-05T06:07:08Z" });
  await git(box, "init", "--initial-branch=main");
  await commit(box, "Start");
  return box;
}

const NAMES = readdirSync(import.meta.dirname)
  .filter((file) => file.endsWith(".deli"))
  .map((file) => basename(file, ".deli"));

test.each(someOf(NAMES))("%s describes itself and each of its arguments", async (name) => {
  const { status, stdout } = await example(name)(sandbox(), ["--help"]);
  expect(status).toBe(0);
  expect(stdout).toMatch(new RegExp(`^\\w[^]*\\n\\nUsage: ${name} `));
  for (const [line] of stdout.matchAll(/^ {2}.*/gm)) expect(line).toMatch(/\S {2,}[a-z]/);
});

describe("repo-report", () => {
  const report = example("repo-report");
  const FILES = {
    "src/a b.ts": "1\n2\n3\n",
    "src/é.ts": "1\n2\n",
    Makefile: "1\n",
    "logo.png": new Uint8Array([0x89, 0xff, 0x00]),
    "node_modules/x/index.js": "1\n",
  };
  const WITHOUT_HISTORY = `work: 3 text files, 6 lines

Lines by kind
       5  .ts
       1  (no extension)

Longest files
       3  src/a b.ts
       2  src/é.ts
       1  Makefile

There is no git history here.
`;

  test("reports on the tracked files and their history", async () => {
    const box = await repository({ ...FILES, ".git/info/exclude": "node_modules\n" });
    box.write("src/é.ts", "1\n");
    await commit(box, "Shorten");
    expect(await report(box, ["--top", "1"])).toMatchObject({
      status: 0,
      stdout: `work: 3 text files, 5 lines

Lines by kind
       4  .ts

Longest files
       3  src/a b.ts

2 commits from 2031-04-05 to 2031-04-05

Changed most often
       2  src/é.ts
`,
    });
  });

  test("works outside a repository, and without git", async () => {
    const box = sandbox(FILES);
    for (const env of [{ GIT_CEILING_DIRECTORIES: box.root }, { PATH: box.path("src") }])
      expect(await report(box, [], { env })).toMatchObject({ status: 0, stdout: WITHOUT_HISTORY, stderr: "" });
  });

  test("fails for a folder that is not there", async () => {
    expect(await report(sandbox(), ["missing"])).toMatchObject(failure(1, "missing"));
  });

  test("is what `npm start` compiles, into the ignored dist/, and runs", async () => {
    const box = sandbox({ "examples/repo-report.deli": readFileSync(join(ROOT, "examples/repo-report.deli")) });
    mkdirSync(box.path("dist"));
    symlinkSync(DELI, box.path("dist/deli.cjs"));
    const { status, stdout } = await box.run(["sh", "-c", manifest.scripts.start]);
    expect(status).toBe(0);
    expect(stdout).toContain("  examples/repo-report.deli\n");
    expect(readdirSync(box.work).sort()).toEqual(["dist", "examples"]);
    expect(readdirSync(box.path("examples"))).toEqual(["repo-report.deli"]);
  });
});

describe("release", () => {
  const release = example("release");

  async function project(testCommand = "true"): Promise<Sandbox> {
    const box = await repository({
      "package.json": JSON.stringify({ name: "sample", version: "1.9.3", scripts: { test: testCommand } }),
      "CHANGELOG.md": "## 1.9.3\n",
    });
    Object.assign(box.env, { npm_config_offline: "true", npm_config_update_notifier: "false" });
    await git(box, "tag", "v1.9.3");
    await commit(box, "Fix $HOME and *");
    return box;
  }

  async function expectNoRelease(box: Sandbox): Promise<void> {
    expect(await git(box, "status", "--porcelain")).toBe("");
    expect(await git(box, "log", "-1", "--format=%s")).toBe("Fix $HOME and *");
    expect(await git(box, "tag")).toBe("v1.9.3");
  }

  test("raises the version, writes the notes, tags and pushes", async () => {
    const box = await project();
    await git(box, "init", "--bare", "../origin");
    await git(box, "remote", "add", "origin", "../origin");
    const released = { status: 0, stdout: expect.stringContaining("released v1.10.0\n") };
    expect(await release(box, ["minor", "--push"])).toMatchObject(released);
    expect(box.read("CHANGELOG.md")).toMatch(/^## 1\.10\.0 \([\d-]{10}\)\n\n- Fix \$HOME and \*\n\n## 1\.9\.3\n$/);
    expect(JSON.parse(await git(box, "-C", "../origin", "show", "v1.10.0:package.json")).version).toBe("1.10.0");
    expect(await release(box, ["patch"])).toMatchObject(failure(1, "nothing has changed since v1.10.0"));
  });

  test("only shows the notes in a dry run", async () => {
    const box = await project();
    expect((await release(box, ["major", "--dry-run"])).stdout).toMatch(/^## 2\.0\.0 /);
    expect((await release(box, ["patch", "--dry-run"])).stdout).toMatch(/^## 1\.9\.4 /);
    await expectNoRelease(box);
  });

  test("refuses a wrong part, another branch and uncommitted changes", async () => {
    const box = await project();
    expect(await release(box, ["huge"])).toMatchObject(failure(2, "not huge"));
    expect(await release(box, ["patch", "--branch", "stable"])).toMatchObject(failure(1, "this is main"));
    box.write("draft", "");
    expect(await release(box, ["patch"])).toMatchObject(failure(1, "uncommitted changes"));
  });

  test("stops when the tests fail", FULL_ONLY, async () => {
    const box = await project("exit 7");
    expect(await release(box, ["patch"])).toMatchObject(failure(7, "npm"));
    await expectNoRelease(box);
  });

  test("undoes its changes when the commit is refused", FULL_ONLY, async () => {
    const box = await project();
    box.write(".git/hooks/pre-commit", "#!/bin/sh\nexit 1\n");
    expect(await release(box, ["patch"])).toMatchObject(failure(1, "git commit"));
    await expectNoRelease(box);
  });
});

describe("backup", () => {
  const backup = example("backup");
  const OLD = ["20010101", "20020101", "20030101"].map((day) => `my site-${day}-000000.tar.gz`);
  const OTHERS = ["my site-old-20000101-000000.tar.gz", "notes.txt"];
  const FILES = {
    "my site/index.html": "hi",
    "my site/debug.log": "",
    ...Object.fromEntries([...OLD, ...OTHERS].map((name) => [`store/${name}`, ""])),
  };

  test("writes an archive and removes only its own oldest ones", async () => {
    const box = sandbox(FILES);
    const { status, stdout } = await backup(box, ["my site", "store", "--keep", "2", "-x", "*.log"]);
    expect(status).toBe(0);
    const archive = /^wrote store\/(.*) \(\d+ bytes\)$/m.exec(stdout)![1];
    expect(readdirSync(box.path("store")).sort()).toEqual([OLD[2], archive, ...OTHERS]);
    expect((await box.run(["tar", "-tzf", `store/${archive}`])).stdout).toBe("./my site/\n./my site/index.html\n");
  });

  test("leaves the store as it was when tar fails", async () => {
    const box = sandbox({ ...FILES, "bin/tar": "#!/bin/sh\necho half\nexit 3\n" });
    const env = { PATH: `${box.path("bin")}:${process.env.PATH}` };
    expect(await backup(box, ["my site", "store", "-k", "1"], { env })).toMatchObject(failure(3, "tar"));
    expect(readdirSync(box.path("store")).sort()).toEqual([...OLD, ...OTHERS]);
  });

  test.each(
    someOf([
      [["missing", "store"], "missing is not a folder"],
      [["my site", "my site/store"], "is inside"],
      [["my site", "store", "--keep", "0"], "at least 1"],
      [["my site", "store", "--keep", "all"], "--keep"],
      [["my site"], "store"],
    ]),
  )("refuses %j", async (args, message) => {
    expect(await backup(sandbox(FILES), args)).toMatchObject(failure(2, message));
  });
});

describe("log-report", () => {
  const report = example("log-report");
  const request = (path: string, status: number, size: number | "-") =>
    `192.0.2.1 - - [05/Apr/2031:06:07:08 +0000] "GET ${path} HTTP/1.1" ${status} ${size} "-" "curl"\n`;
  const FIRST = request("/", 304, "-") + request("/api?page=2", 200, 100);
  const SECOND = `${request("/api", 503, 20)}cut short\n`;

  test("reads plain and gzipped files", async () => {
    const box = sandbox({ "a.log": FIRST, "b.log.gz": gzipSync(SECOND) });
    expect(await report(box, ["a.log", "b.log.gz", "-n", "1"])).toMatchObject({
      status: 0,
      stdout: `3 requests, 120 bytes, 1 unreadable lines

Statuses
       1  200  33.3%
       1  304  33.3%
       1  503  33.3%

Busiest paths
       2  /api
`,
    });
  });

  test("filters standard input, and prints JSON", async () => {
    const { stdout } = await report(sandbox(), ["--json", "--path", "^/api"], { input: FIRST + SECOND });
    expect(JSON.parse(stdout)).toEqual({
      requests: 2,
      bytes: 120,
      unreadable: 1,
      statuses: { 200: 1, 503: 1 },
      top: [{ path: "/api", requests: 2 }],
    });
  });

  test("fails only above the limit of errors", async () => {
    const [box, input] = [sandbox(), FIRST + SECOND];
    expect(await report(box, ["--max-errors", "33.4"], { input })).toMatchObject({ status: 0 });
    expect(await report(box, ["--max-errors", "0"], { input })).toMatchObject(failure(1, "33.3% of the requests"));
  });

  test("fails for a missing, a damaged or an empty log", async () => {
    const box = sandbox({ "cut.gz": gzipSync(FIRST).subarray(0, -6) });
    expect(await report(box, ["missing.log"])).toMatchObject(failure(1, "missing.log"));
    expect(await report(box, ["cut.gz"])).toMatchObject({ ...failure(1, "gzip"), stdout: "" });
    expect(await report(box)).toMatchObject(failure(1, "found no requests"));
  });
});

describe("checksums", () => {
  const checksums = example("checksums");
  const NAMES = ["-n", "a b", "deep/er/c", ...Array.from({ length: 9 }, (_, index) => `file-${index}`)];
  const FILES = Object.fromEntries(NAMES.map((name) => [`data/${name}`, `text of ${name}`]));

  test("writes the sums in order, and then finds each kind of difference", async () => {
    const box = sandbox(FILES);
    expect(await checksums(box, ["data", "-j", "3"])).toMatchObject({ status: 0, stdout: "summed 12 files\n" });
    const sum = (name: string) => createHash("sha256").update(`text of ${name}`).digest("hex");
    expect(box.read("data/SHA256SUMS")).toBe(NAMES.map((name) => `${sum(name)}  ${name}\n`).join(""));
    expect(await checksums(box, ["data", "--check"])).toMatchObject({ status: 0, stdout: "all 12 files match\n" });

    box.write("data/a b", "other");
    box.write("data/extra", "");
    rmSync(box.path("data/deep/er/c"));
    expect(await checksums(box, ["data", "--check"])).toMatchObject({
      ...failure(1, "3 files differ"),
      stdout: "changed  a b\nmissing  deep/er/c\nnew      extra\n",
    });
  });

  test("writes no list when a sum fails", async () => {
    const box = sandbox({ ...FILES, "bin/sha256sum": "#!/bin/sh\nexit 5\n" });
    const env = { PATH: `${box.path("bin")}:${process.env.PATH}` };
    expect(await checksums(box, ["data"], { env })).toMatchObject(failure(5, "sha256sum"));
    expect(existsSync(box.path("data/SHA256SUMS"))).toBe(false);
  });

  test("refuses a missing or damaged list, and no jobs", async () => {
    const box = sandbox(FILES);
    expect(await checksums(box, ["data", "-c"])).toMatchObject(failure(1, "SHA256SUMS"));
    box.write("data/SHA256SUMS", "nonsense\n");
    expect(await checksums(box, ["data", "-c"])).toMatchObject(failure(1, "not a sum: nonsense"));
    expect(await checksums(box, ["data", "-j", "0"])).toMatchObject(failure(2, "at least 1"));
  });
});

describe("wait-for", () => {
  const waitFor = example("wait-for");

  async function serve(listener: RequestListener): Promise<string> {
    const server = createServer(listener);
    await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
    onTestFinished(() => void server.close().closeAllConnections());
    return `http://127.0.0.1:${(server.address() as AddressInfo).port}/health`;
  }

  test("keeps asking until the answer is right, then runs the command", async () => {
    let asked = 0;
    const url = await serve((request, response) => {
      if (++asked === 1) request.socket.destroy();
      else response.writeHead(asked === 2 ? 503 : 200).end(asked < 4 ? "starting" : "ready");
    });
    const args = [url, "-t", "600", "-i", "0.01", "--contains", "ready", "--", "printf", "%s", "-t a"];
    expect(await waitFor(sandbox(), args)).toMatchObject({ status: 0, stdout: "-t a", stderr: `${url} is ready\n` });
    expect(asked).toBe(4);
  });

  test("ends with the command's status", async () => {
    const url = await serve((_, response) => response.end());
    expect((await waitFor(sandbox(), [url, "-t", "600", "--", "sh", "-c", "exit 9"])).status).toBe(9);
  });

  test("gives up on a server that never answers, and runs nothing", async () => {
    const url = await serve(() => {});
    expect(await waitFor(sandbox(), [url, "-t", "0.5", "--", "echo", "ran"])).toMatchObject({
      ...failure(124, "not ready after 0.5 s: there was no answer"),
      stdout: "",
    });
  });

  test("refuses what is not a URL", async () => {
    expect(await waitFor(sandbox(), ["health"])).toMatchObject(failure(2, "not an http or https URL"));
  });
});
