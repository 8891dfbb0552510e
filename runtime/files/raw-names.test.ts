// File names that are not UTF-8.

import fc from "fast-check";
import { expect, test } from "vitest";
import { bothWays, ON_LINUX, oneWay, printed, withFarFolder } from "../../testing/trial.ts";
import { decodeLossless, encodeLossless } from "../core/text/raw-bytes.ts";

const SET_UP = String.raw`e=$(printf '\351'); mkdir d "d/sub$e"; echo one > "d/caf$e.txt"; ln -s "../caf$e.txt" "d/sub$e/link"`;
/** Runs the script, and shows the byte as `%`. */
const showing = (args = "", after = "true") => `${SET_UP}; { "$@" ${args}; ${after}; } | LC_ALL=C tr '\\351' %`;

test("any bytes come back from a string as they were", () => {
  const piece = fc.oneof(fc.uint8Array({ maxLength: 3 }), fc.string({ unit: "binary", maxLength: 2 }).map(Buffer.from));
  const bytes = fc.array(piece).map((pieces) => Buffer.concat(pieces));
  const survives = (name: Buffer) => void expect(encodeLossless(decodeLossless(name))).toEqual(name);
  fc.assert(fc.property(bytes, survives), { seed: 1, numRuns: 2000 });
});

bothWays(
  "are listed, read, copied, moved and removed",
  withFarFolder(async (trial) => {
    const script = `
      out Path.glob ./d "**/*", (Path.list ./d -l).map { arg $stat; return $stat.path }
      $file = (Path.glob ./d "*.txt").0
      $file.append "two\\n"; out $file.lines, $file.size, $file.test -r
      Path.write ($file + ".new") "three"; run cat < ($file + ".new"); out
      Path.copy ./d ./copy; Path.copy ./d/. ./copy; $file.remove; Path.remove -r ./d
      Path.chdir (Path.glob ./copy "sub*").0; run cat link; run mkfifo fifo; out Path.pwd.basename
      Path.chdir ../..; Path.move ./copy ./far`;
    const { stdout, stderr } = await trial.shell(
      showing("", "ls; find far/ ! -type d | sort; cat far/*/*/link"),
      script,
    );
    expect(stderr).toBe("");
    expect(stdout.split("\n")).toEqual([
      "[ ./d/caf%.txt, ./d/sub%, ./d/sub%/link ][ sub%, caf%.txt ]",
      "[ one, two ]8true",
      "three",
      ...["one", "two", "sub%", "far"],
      ...["caf%.txt", "caf%.txt.new", "sub%/fifo", "sub%/link"].map((name) => `far/copy/${name}`),
      ...["one", "two", ""],
    ]);
  }),
  ON_LINUX,
);

bothWays(
  "can be arguments of the script",
  async (trial) => {
    expect(await trial.shell(showing("d/*.txt"), "arg $file: Path; out $file, $file.lines")).toEqual(
      printed("d/caf%.txt[ one ]\n"),
    );
  },
  ON_LINUX,
);

oneWay(
  "are named where they cannot be used",
  async (trial) => {
    const script = `
      $file = (Path.glob ./d "*.txt").0
      try { run rm d/*.txt } catch $e { out $e }
      try { run FILE=$file true } catch $e { out $e }
      try { $file.list.0; Path.read ($file + ".old") } catch $e { out $e }
      env $FILE = $file
      try { run true } catch $e { out $e }`;
    expect((await trial.shell(showing(), script)).stdout.split("\n")).toEqual([
      String.raw`d/caf\xe9.txt is not UTF-8, so a program cannot be given it as an argument`,
      String.raw`./d/caf\xe9.txt is not UTF-8, so a program cannot be given it as the environment variable FILE`,
      String.raw`cannot read ./d/caf\xe9.txt.old: no such file or directory`,
      String.raw`./d/caf\xe9.txt is not UTF-8, so a program cannot be given it as the environment variable FILE`,
      "",
    ]);
  },
  ON_LINUX,
);

for (const [extension, script, output] of [
  ["slosh", '(fs-crawl "d" (fn (p) (when (str-contains p "txt") (prn p (fs-len p))))) (fs-rm "d")', "d/caf%.txt4\n"],
  ["f", '(def f "" (car (glob "d/*.txt"))) (print f (read-to-string f)) (delete-file f)', "d/caf%.txtone\n"],
]) {
  oneWay(
    `work in main.${extension}`,
    async (trial) => expect(await trial.shell(showing("", "ls d/*.txt 2> /dev/null"), script)).toEqual(printed(output)),
    { ...ON_LINUX, extension },
  );
}

oneWay(
  "Flesh runs programs in a folder that has one",
  async (trial) => {
    const script = '(cd (car (glob "d/sub*"))) (load cat link)';
    expect(await trial.shell(showing(), script)).toEqual(printed("one\n"));
  },
  { ...ON_LINUX, extension: "f" },
);
