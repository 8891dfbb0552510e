import { once } from "node:events";
import { createServer, type AddressInfo } from "node:net";
import { expect, test } from "vitest";
import { sandbox } from "../../../testing/sandbox.ts";

/** A program that writes its arguments to a file, and fails. */
const FILES = { "bin/curl": '#!/bin/sh\nprintf "%s\\n" "$@" "$PGPASSWORD" > seen; exit 7\n' };

async function traced(script: string, name = "main.deli", more = {}) {
  const box = sandbox({ ...FILES, [name]: script });
  const env = { PATH: `${box.path("bin")}:${box.env.PATH}`, WORD: "hunter2", DELI_DEBUG: "1", ...more };
  return { box, ...(await box.deli(["--trace", name], { env })) };
}

test.for([
  ['-H "Authorization: Bearer $WORD"', "-H 'Authorization: ***'"],
  ['-H "proxy-authorization: a\\n$WORD"', "-H 'proxy-authorization: ***'"],
  ['"--header=X-Api-Key: $WORD"', "'--header=X-Api-Key: ***'"],
  ['-H "Cookie: id=$WORD"', "-H 'Cookie: ***'"],
  ['"https://me:$WORD@host.test/a"', "'https://me:***@host.test/a'"],
  ['"postgres://me:a@$WORD@db/a"', "'postgres://me:***@db/a'"],
  ['"https://host.test/?a=1&access_token=$WORD&b=2"', "'https://host.test/?a=1&access_token=***&b=2'"],
  ['"postgres://me:a/$WORD@db/a"', "'postgres://me:***@db/a'"],
  ["--secret-key $WORD", "--secret-key '***'"],
  ['"host=db password=$WORD port=1"', "'host=db password=*** port=1'"],
  ["([password: $WORD]).json", `'{"password":"***"}'`],
  ["-su me:$WORD", "-su 'me:***'"],
  ["--password $WORD --token=$WORD", "--password '***' '--token=***'"],
  [`-c "x -H 'Authorization: Basic $WORD' y"`, String.raw`-c 'x -H '\''Authorization: Basic ***'\'' y'`],
])("the trace and the error of `curl %s` hide the credential, and the program gets it", async ([words, shown]) => {
  const { box, stderr } = await traced(`env $WORD\nrun PGPASSWORD=$WORD curl ${words}`);
  expect(stderr).toContain(`main.deli:2: PGPASSWORD='***' curl ${shown}\n`);
  expect(stderr).toContain(`\`curl ${shown}\` failed with status 7`);
  expect(stderr).not.toContain("hunter2");
  expect(box.read("seen")).toMatch(/hunter2[^]*\nhunter2\n$/);
});

test("what only looks like a credential is shown", async () => {
  const words = "--token-file ./t --no-password db https://host.test:8080/a@b ssh://git@host.test/r -u me TOKENS=3";
  expect((await traced(`run curl ${words}`)).stderr).toContain(`main.deli:1: curl ${words}\n`);
});

test("a script's own message keeps its text, but not in a report", async () => {
  const { stdout, stderr } = await traced(
    'env $WORD\ntry { fail "no https://me:$WORD@host.test" } catch $e { out $e; fail $e }',
  );
  expect([stdout, stderr.split("\n")[0]]).toEqual([
    "no https://me:hunter2@host.test\n",
    "main.deli:2:7: error: no https://me:***@host.test",
  ]);
  expect(stderr).not.toContain("hunter2");
});

test.for([
  '(http-request "GET" (concat "ftp://me:" WORD "@host.test"))',
  '(http-request "GET" (concat "http://" SERVER) (list (list "Authorization" WORD "more")))',
  '(http-request "GET" (concat "http://me:" WORD "@" SERVER "/?t=" WORD))',
  '(http-request "GET" (concat "http://" SERVER) (list (list "Authorization" (concat WORD "\\nx"))))',
  '(load curl -H (concat "Authorization: Bearer " WORD)) (car 1)',
])("nor does Flesh's %s show one", async (script) => {
  const server = createServer((socket) => socket.destroy());
  await once(server.listen(0, "127.0.0.1"), "listening");
  const SERVER = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  const { status, stderr } = await traced(script, "main.f", { SERVER }).finally(() => server.close());
  expect(stderr).toMatch(/http-request|cannot request|Authorization/);
  expect([status, stderr.includes("hunter2")]).toEqual([1, false]);
});

test.for([
  ["arg --db: Integer", ["--db", "postgres://me:hunter2@db/a"]],
  ["arg $a", ["a", "https://host.test/?token=hunter2"]],
  ["out Integer($@.0)", [`postgres://me:${"hunter2".repeat(20)}@db/a`]],
  ['run false --token hunter2abc -H "Private-Token: hunter2abc"', []],
] as const)("the error of `%s` shows none", async ([script, args]) => {
  const { status, stderr } = await sandbox().deli(["-c", script, ...args]);
  expect([status > 0, stderr.includes("***"), stderr.includes("hunter2")], stderr).toEqual([true, true, false]);
});
