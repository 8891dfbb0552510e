import { once } from "node:events";
import { createServer, type RequestListener, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { afterAll, beforeAll, expect, test } from "vitest";
import { sandbox, type Ended } from "../../../../testing/sandbox.ts";

const ROUTES: Record<string, RequestListener> = {
  async "/echo"(request, response) {
    const { method, headers } = request;
    const seen = { method, type: headers["content-type"], token: headers["x-token"], body: await text(request) };
    response.setHeader("X-Served-By", "test").end(JSON.stringify(seen));
  },
  "/moved": (_, response) => response.writeHead(302, { location: "/echo" }).end(),
  "/missing": (_, response) => response.writeHead(404).end("no such page"),
  "/latin1": (_, response) => response.setHeader("content-type", "text/plain; charset=latin1").end("café", "latin1"),
  "/dropped": (request) => request.socket.destroy(),
  "/silent": () => {},
};

let server: Server;

beforeAll(async () => {
  server = createServer((request, response) => ROUTES[request.url!.split("?")[0]](request, response));
  await once(server.listen(0, "127.0.0.1"), "listening");
});

afterAll(() => server.close().closeAllConnections());

function run(...lines: string[]): Promise<Ended> {
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return sandbox({ "main.deli": ["arg $url", ...lines].join("\n") }).deli(["main.deli", url]);
}

test("a response has its status, headers and body, after redirects and in its charset", async () => {
  const ended = await run(
    '$r = fetch "$url/moved"',
    'out $r.status, " ", $r.ok, " ", $r.headers.x-served-by, " ", $r.json.method, " ", type $r',
    'out (fetch "$url/latin1").text',
  );
  expect(ended).toMatchObject({ status: 0, stdout: "200 true test GET Response\ncafé\n" });
});

test("a request has the method, headers and body that the flags give", async () => {
  const { stdout } = await run(
    'out (fetch "$url/echo" --json=[price: 1.50]).text',
    'out (fetch "$url/echo" --method="put" --headers=[X-Token: 7, content-type: "text/csv"] --body="a,é").text',
  );
  expect(stdout.split("\n", 2).map((line) => JSON.parse(line))).toEqual([
    { method: "POST", type: "application/json", body: '{"price":1.5}' },
    { method: "PUT", type: "text/csv", token: "7", body: "a,é" },
  ]);
});

test("the body of a failed request raises until its status has been looked at", async () => {
  const { status, stdout, stderr } = await run(
    '$r = fetch "$url/missing"',
    "if not $r.ok { out $r.text }",
    '$r = fetch "$url/missing"',
    "out $r.text",
  );
  expect({ status, stdout }).toEqual({ status: 1, stdout: "no such page\n" });
  expect(stderr).toMatch(/main\.deli:5:5: .*status 404/);
});

test("a broken connection is an error that does not show the query", async () => {
  const { stdout } = await run('try { fetch "$url/dropped?token=secret" } catch $e { out $e }');
  expect(stdout).toMatch(/^cannot fetch http:.*\/dropped/);
  expect(stdout).not.toContain("secret");
});

test("killing a job abandons its request", async () => {
  const ended = await run('$job = async { fetch "$url/silent" }', "$job.kill", "out type $job.wait");
  expect(ended).toMatchObject({ status: 0, stdout: "None\n" });
});

test("no error shows a credential", async () => {
  const attempts = [
    'fetch "$url/echo" --headers=[Authorization: "Bearer $word\\nmore"]',
    'fetch "$url/echo" --headers=[X-Key: "$word\\u{0}"]',
    'fetch "$url/echo" --headers=[X-Key: "$word€"]',
    '$name = "Authorization: $word"; fetch "$url/echo" --headers=[$name: ""]',
    'fetch ($url.replace "//" "//me:$word@")',
    'fetch ($url.replace "//" "//me:a/$word@")',
    'fetch ($url.replace "http://" "me:$word@")',
    'fetch "$url/dropped#token=$word"',
  ];
  const lines = attempts.map((code) => `try { ${code} } catch $e { out $e }`);
  const { stdout, stderr } = await run(
    '$word = "hunter2"',
    ...lines,
    'fetch $url --headers=[Authorization: "Bearer hunter2\\nx"]',
  );
  expect(stdout.split("\n").slice(0, 4)).toEqual([
    "the value of the header Authorization holds a line break",
    "the value of the header X-Key holds a NUL",
    "the value of the header X-Key holds a character beyond Latin-1",
    'the header name that starts with "Authorization" is not valid',
  ]);
  expect(stdout.match(/^cannot fetch /gm)).toHaveLength(4);
  expect(stderr).toContain('[Authorization: "Bearer **********"]');
  expect(stdout + stderr).not.toContain("hunter2");
});
