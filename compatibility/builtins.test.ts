import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, expect, test } from "vitest";
import { presentBuiltins } from "./support/builtins.ts";
import { project } from "./support/project.ts";
import { readList, RECORD } from "./support/record.ts";
import { breakingChanges } from "./support/signatures.ts";

const LANGUAGES = readdirSync(join(RECORD, "builtins")).map((file) => basename(file, ".txt"));

test.concurrent.for(LANGUAGES)("each released built-in of %s takes what it took", async (language) => {
  expect(breakingChanges(readList(`builtins/${language}.txt`), await presentBuiltins(language))).toEqual([]);
});

describe("released names that no usage shows", () => {
  const run = (language: string, script: string) => project().run(["deli", "--lang", language, "-c", script]);

  test("the flags of Delish's Path.test", async () => {
    const alone = `-e --exists -f --file -d --dir -L --link -b --block -c --char -p --pipe -S --socket -s --size
      -r --read -w --write -x --exec -u --suid -g --sgid -k --sticky -O --owner -G --group -N --unread`.split(/\s+/);
    const comparing = "-n --newer -o --older -i --same --equal".split(" ").map((flag) => `${flag} .`);
    const lines = [...alone, ...comparing].map((flag) => `out Path.test . ${flag}`);
    const { stdout, stderr } = await run("delish", lines.join("\n"));
    expect(stderr).toBe("");
    expect(stdout.match(/^(?:true|false)$/gm)).toHaveLength(lines.length);
  });

  test("the members of Atom's built-in tables", async () => {
    const pieces = "bishop king knight pawn queen rook";
    const tables = {
      "cards@deck": "aces all clubs diamonds faces hearts jacks kings numbers queens spades",
      "cards@suites": "clubs diamonds hearts spades",
      "chess@white": pieces,
      "chess@black": pieces,
      date: "day month str weekday year",
      time: "hour minute second str",
    };
    const script = Object.keys(tables).map((table) => `print(join(keys(${table}), " "));`);
    const lines = (await run("atom", script.join("\n"))).stdout.trim().split("\n");
    expect(lines.map((line) => line.split(" "))).toEqual(
      Object.values(tables).map((members) => expect.arrayContaining(members.split(" "))),
    );
  });

  test("the built-ins of slosh's shell", async () => {
    // With no PATH, a name that is not built in raises an error.
    const commands = [
      "export A=1",
      "unset A",
      "cd .",
      "alias a=b",
      "unalias a",
      "umask",
      "ulimit -a",
      "jobs",
      "fg",
      "bg",
    ];
    const script = `(set-env "PATH" "/nowhere") ${commands.map((command) => `(sh "${command}")`).join(" ")} (prn "done")`;
    expect(await run("slosh", script)).toMatchObject({ status: 0, stdout: expect.stringMatching(/done\n$/) });
  });

  test("Flesh's CFG_RELISH_ aliases", async () => {
    const script = "(echo CFG_RELISH_POSIX CFG_RELISH_ENV (CFG_RELISH_PROMPT_DELIMITER))";
    expect(await run("flesh", script)).toMatchObject({ status: 0, stdout: "truetrue>\n" });
  });
});
