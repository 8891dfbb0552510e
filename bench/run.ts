// `npm run bench [WORD...]`: runs each workload in turn with its rivals, checks that their outputs agree, and prints
// the tables of `docs/performance.md`. Words choose sections (compute, start, prompt, shell, compiler) or workloads.

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import {
  agree,
  geometricMean,
  median,
  peakOf,
  printTable,
  race,
  runOnce,
  untilPrompt,
  type Contestant,
} from "./measure.ts";
import { WORKLOADS } from "./workloads.ts";

const HERE = import.meta.dirname;
const DELI = join(HERE, "../dist/deli.cjs");
const ZX = join(HERE, "../node_modules/zx/build/cli.js");
const scratch = mkdtempSync(join(tmpdir(), "deli-bench-"));
const words = process.argv.slice(2);

const node = (...args: string[]): Contestant => ({ command: [process.execPath, ...args] });
const bash = (script: string): Contestant => ({ command: ["bash", join(HERE, "shell", script)] });
const zx = (script: string): Contestant => node(ZX, join(HERE, "shell", script));

function write(name: string, text: string): string {
  writeFileSync(join(scratch, name), text);
  return join(scratch, name);
}

const EMPTY = node(write("empty.mjs", ""));
let outputs = 0;

function compiled(script: string): Contestant {
  const output = join(scratch, `${++outputs}.mjs`);
  runOnce(node(DELI, "compile", script, "-o", output));
  return node(output);
}

function cached(script: string): Contestant {
  const contestant = { ...node(DELI, "run", script), env: { XDG_CACHE_HOME: scratch } };
  runOnce(contestant);
  return contestant;
}

function compute(): void {
  const chosen = WORKLOADS.filter(
    ({ script }) => words.every((word) => word in SECTIONS) || words.some((word) => script.includes(word)),
  );
  const rows = chosen.map(({ script, answer, original, plain }) => {
    const ours = compiled(join(HERE, script));
    const [empty, deli, rival] = race(
      [EMPTY, ours, ...(plain ? [node(join(HERE, "plain", plain[0]), ...plain.slice(1))] : [])],
      21,
    );
    agree(script, [answer, deli.answer, rival?.answer ?? answer]);
    const starts = deli.time / empty.time;
    return [
      script,
      deli.time,
      starts,
      original && original / starts,
      rival && (deli.time - empty.time) / (rival.time - empty.time),
      peakOf(ours),
    ] as const;
  });
  const mean = (column: 3 | 4): number => geometricMean(rows.flatMap((row) => row[column] ?? []));
  const headings = [
    "workload",
    "ms",
    "starts of Node",
    "times faster than the original",
    "times plain JavaScript",
    "peak MB",
  ];
  printTable("Computing", headings, [...rows.map((row) => [...row]), ["geometric mean", "", "", mean(3), mean(4), ""]]);
}

const HELLO = { deli: 'out "hi"', slosh: '(prn "hi")', risp: "'hi", atom: 'print("hi")', f: '(echo "hi")' };

function start(): void {
  const rows = Object.entries(HELLO).map(([extension, text]) => {
    const script = write(`hello.${extension}`, text);
    const uncached = { ...node(DELI, "run", script), env: { XDG_CACHE_HOME: "/dev/null" } };
    const [empty, ...others] = race([EMPTY, compiled(script), cached(script), uncached], 31);
    agree(script, ["hi", ...others.map(({ answer }) => answer)]);
    return [`.${extension}`, ...others.map(({ time }) => time / empty.time)];
  });
  printTable(
    "Hello world, in starts of Node",
    ["language", "compiled", "`deli run`, cached", "`deli run`, uncached"],
    rows,
  );
}

async function prompt(): Promise<void> {
  const rows = [];
  for (const language of ["delish", "slosh", "risp", "atom", "flesh"]) {
    const shells = [scratch, "/dev/null"].map((cache) => {
      const env = { HOME: scratch, XDG_CONFIG_HOME: scratch, XDG_CACHE_HOME: cache };
      return { ...node(DELI, "repl", "--lang", language), env };
    });
    const times: number[][] = [[], [], []];
    for (let round = 0; round < 21; round++)
      for (const [index, contestant] of [EMPTY, ...shells].entries()) times[index].push(await untilPrompt(contestant));
    const [empty, ...others] = times.map(median);
    rows.push([language, ...others.map((time) => time / empty)]);
  }
  printTable("The shell's first prompt, in starts of Node", ["language", "first prompt", "with no cache"], rows);
}

function shell(): void {
  const line = (index: number): string =>
    `host${index % 50} GET /page/${index % 997} ${[200, 200, 404, 500][index % 4]} ${index % 5000}\n`;
  const input = write("access.log", Array.from({ length: 500_000 }, (_, index) => line(index)).join(""));
  const script = (name: string): string => join(HERE, "shell", name);
  const contests: [string, number, Contestant, Contestant | undefined, Contestant | undefined][] = [
    [
      "one command, `deli run` cached",
      21,
      cached(script("one-command.deli")),
      { command: ["bash", "-c", "/bin/echo hi"] },
      zx("one-command.zx.mjs"),
    ],
    ["500 short commands", 5, compiled(script("commands.deli")), bash("commands.sh"), zx("commands.zx.mjs")],
    [
      "the same by Node's own `spawn`, without Deli",
      5,
      node(script("commands.spawn.mjs")),
      bash("commands.sh"),
      zx("commands.zx.mjs"),
    ],
    ["2 GB through three stages", 9, compiled(script("pipeline.deli")), bash("pipeline.sh"), undefined],
    [
      "split and count 500,000 log lines",
      3,
      { ...compiled(script("log.deli")), input },
      { ...bash("log.sh"), input },
      undefined,
    ],
  ];
  const rows = contests.map(([name, rounds, ours, ...rivals]) => {
    const results = race([ours, ...rivals.filter((rival) => rival !== undefined)], rounds);
    agree(
      name,
      results.map(({ answer }) => answer),
    );
    const [deli, withBash, withZx] = results;
    return [name, deli.time, deli.time / withBash.time, withZx && deli.time / withZx.time, peakOf(ours)];
  });
  printTable("Shell work, in Delish", ["work", "ms", "times bash's time", "times zx's time", "peak MB"], rows);
}

/** Ten lines, of the sorts that a script has. */
function paragraph(index: number): string {
  return `step-${index} = {
  arg $name
  local $count = ($name.len + ${index})
  if $count > 100 { return "$name is long" }
  for $part in $name.split "-" { out "part $part of ${index}" }
  return $count
}
$result-${index} = step-${index} "a-b"
if $result-${index} == 0 { run echo --label=$result-${index} | cat }
out "done: ", $result-${index}
`;
}

function compiler(): void {
  const rows = [10_000, 100_000].map((lines) => {
    const text = Array.from({ length: lines / 10 }, (_, index) => paragraph(index)).join("");
    const script = write(`${lines}.deli`, text);
    const ours = node(DELI, "compile", script, "--no-bundle", "--sourcemap", "none");
    const checked = node(
      DELI,
      "compile",
      write(`strict-${lines}.deli`, `strict\n${text}`),
      "--no-bundle",
      "--sourcemap",
      "none",
    );
    const [empty, deli, strict, standalone] = race(
      [EMPTY, ours, checked, node(DELI, "compile", script)],
      lines > 10_000 ? 3 : 9,
    );
    return [
      `${lines} lines`,
      deli.time / empty.time,
      strict.time / empty.time,
      standalone.time / empty.time,
      peakOf(ours),
    ];
  });
  printTable(
    "Compiling Delish, in starts of Node",
    ["script", "to JavaScript", "with `strict`, and so checked", "to a standalone file with a map", "peak MB"],
    rows,
  );
}

const SECTIONS: Record<string, () => void | Promise<void>> = { compute, start, prompt, shell, compiler };

try {
  console.log(
    `Node ${process.version} on ${cpus().length} cores of ${cpus()[0].model}; it starts in ${race([EMPTY], 21)[0].time.toFixed(0)} ms.`,
  );
  const named = words.map((word) => (word in SECTIONS ? word : "compute"));
  for (const [name, section] of Object.entries(SECTIONS))
    if (named.length === 0 || named.includes(name)) await section();
} finally {
  rmSync(scratch, { recursive: true });
}
