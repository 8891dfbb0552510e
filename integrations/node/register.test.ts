import { join } from "node:path";
import { expect, test } from "vitest";
import { installDeli } from "../../testing/project.ts";
import { ROOT, sandbox } from "../../testing/sandbox.ts";

test("JavaScript imports a script as a module and as a main", async () => {
  const box = sandbox({
    "app.mjs": `
      import { twice } from "./my%20scripts/lib.deli";
      import main from "./my%20scripts/lib.deli?main";
      console.log(await twice(21), await main(), (await import("./my%20scripts/lib.deli")).twice === twice);`,
    "my scripts/lib.deli": 'import "./by.cjs" as $by\nout "top"\ntwice = { arg $n; return ($n * $by.factor) }\n',
    "my scripts/by.cjs": "exports.factor = 2;",
  });
  installDeli(box);
  const ended = await box.node(["--import", "deli-shell/register", "app.mjs"]);
  expect(ended).toMatchObject({ status: 0, stdout: "top\ntop\n42 0 true\n", stderr: "" });
});

test("the script's folder need not have Deli, and errors name the script's line", async () => {
  const box = sandbox({
    "app.mjs":
      'await (await import("./late.deli")).f().catch(({ stack }) => console.log(stack)); await import("./early.deli");',
    "late.deli": 'f = {\n  fail "late"\n}\n',
    "early.deli": "\nout $nobody\n",
  });
  const { status, stdout, stderr } = await box.node(["--import", join(ROOT, "dist/register.js"), "app.mjs"]);
  expect(stdout).toBe(`Error: late\n    at ${box.path("late.deli")}:2:3\n`);
  expect(stderr).toContain(`${box.path("early.deli")}:2:5: error:`);
  expect(status).toBe(1);
});
