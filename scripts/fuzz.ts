// `npm run fuzz [LANGUAGE] [MINUTES] [SEED]` looks for faults in the compiler: by default in all languages, for one
// minute, and with a random seed.
//
// For each language in turn it mutates a script from `fixtures/`, or makes one up from a loose grammar, and compiles,
// checks and indexes the result. It never runs one, since fixtures hold real commands. Macros have no effects: files
// exist only in memory, and the process that compiles can neither write a file nor start a program.
//
// A fault is a crash, JavaScript that acorn rejects, a diagnostic that has no valid location or uses JavaScript's
// terms, or a hang. Each is printed once, with a minimised input, and makes the status 1. The same seed and fixtures
// give the same inputs in the same order.

import { randomInt } from "node:crypto";
import { LANGUAGES } from "../compiler/source/languages.ts";
import { corpusOf, type Input } from "../testing/fuzzing/corpus.ts";
import type { Fault } from "../testing/fuzzing/faults.ts";
import { IsolatedCompiler } from "../testing/fuzzing/isolation.ts";
import { minimise } from "../testing/fuzzing/minimise.ts";
import { mutant } from "../testing/fuzzing/mutations.ts";

/** A macro that runs away takes some seconds to reach its limit, and each input is read three times. */
const HANG_MS = 30_000;
const MINIMISING_MS = 60_000;

const language = LANGUAGES.find(({ name }) => name === process.argv[2]);
const [minutes = 1, seed = randomInt(1_000_000), ...surplus] = process.argv.slice(language ? 3 : 2).map(Number);
if (!(minutes > 0) || !Number.isSafeInteger(seed) || surplus.length > 0) {
  console.error("usage: npm run fuzz [LANGUAGE] [MINUTES] [SEED]");
  process.exit(2);
}

const corpora = await Promise.all((language ? [language] : LANGUAGES).map(corpusOf));
const compiler = new IsolatedCompiler();
process.on("exit", () => compiler.close());
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(130));

function titleOf(fault: Fault | undefined): string | undefined {
  return fault && `${fault.kind}: ${fault.summary}`;
}

async function report(found: Input, fault: Fault): Promise<void> {
  let { detail } = fault;
  const stillFails = async (input: Input): Promise<boolean> => {
    const again = (await compiler.judge(input, HANG_MS)).fault;
    if (titleOf(again) !== titleOf(fault)) return false;
    detail = again!.detail;
    return true;
  };
  const { name, text, kind = "program", files = {} } = await minimise(found, stillFails, Date.now() + MINIMISING_MS);
  console.log(`\n=== ${titleOf(fault)}\n${detail ?? ""}\n--- ${name}, as a ${kind}\n${text}`);
  for (const [file, content] of Object.entries(files)) console.log(`--- file ${file}\n${content}`);
}

console.log(`Fuzzing for ${minutes} min with seed ${seed}.`);
const seen = new Set<string | undefined>();
let [tried, accepted] = [0, 0];
for (const end = Date.now() + minutes * 60_000; Date.now() < end; tried++) {
  const input = mutant(corpora[tried % corpora.length], Math.imul(seed, 0x2545f491) + tried);
  const verdict = await compiler.judge(input, HANG_MS);
  if (verdict.accepted) accepted++;
  if (!verdict.fault || seen.has(titleOf(verdict.fault))) continue;
  seen.add(titleOf(verdict.fault));
  await report(input, verdict.fault);
}
console.log(`\nSeed ${seed}: ${tried} inputs, of which ${accepted} compiled; faults: ${seen.size}.`);
process.exit(seen.size > 0 ? 1 : 0);
