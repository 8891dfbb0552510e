// Delish's checker agrees with what programs do: it refuses those that fail on a known type, and none that run cleanly.
// `SEED=7 PROGRAMS=20000 npx vitest run FILE` tries others, and more.

import { describe, expect, test } from "vitest";
import { VARIADIC } from "../../testing/checker/builtins.ts";
import { changingProgram, withProbes, withUses } from "../../testing/checker/changing.ts";
import { claimsFailure, hasKnownTypes, plain, refusalsOf, runAll } from "../../testing/checker/trials.ts";
import { mutantProgram, typedProgram } from "../../testing/checker/typed.ts";
import { IS_FULL } from "../../testing/extent.ts";
import { SEED } from "../../testing/sampling.ts";

const PROGRAMS = Number(process.env.PROGRAMS ?? (IS_FULL ? 5000 : 96));
const BATCH = 500;

/** The failures that depend on a value. Any other counts as a failure on a type. */
const ON_VALUE = new RegExp(
  [
    "^division by zero",
    "overflows a 64-bit Integer",
    '^".* cannot be cast to',
    "^invalid JSON|^the JSON holds",
    "is not a valid pattern|must all have the same flags",
    "^no (DateTime|Error|Signal) is",
    "^there is no item",
    "^the Object has no key",
    "^the text to pad with is empty",
    "is not a time code",
    "cannot take an Arg and an Arg",
    "there is no such folder|it is a file",
  ].join("|"),
);

/** These depend on an Array's having items, which its type does not say. */
const ON_ITEMS = new RegExp(
  ["^each item of", "^`\\+` cannot take an Object and an Array", ...VARIADIC.map((name) => ` of ${name} must`)].join(
    "|",
  ),
);

function isOnType(failure, program) {
  const isOfSorting = /have no order/.test(failure) && /\.(?:sort|min|max)\b/.test(program);
  return failure !== undefined && !ON_VALUE.test(failure) && !ON_ITEMS.test(failure) && !isOfSorting;
}

/** Numbers for the generators, in batches. */
function batches(count) {
  const numbers = Array.from({ length: Math.ceil(count) }, (_, index) => Math.imul(SEED, 0x2545f491) + index);
  return numbers.flatMap((_, index) => (index % BATCH ? [] : [numbers.slice(index, index + BATCH)]));
}

async function checkAll(programs) {
  const refusals = [];
  for (const program of programs) refusals.push(await refusalsOf(program));
  return refusals;
}

/** Keeps the shortest program for each kind of fault. */
class Faults {
  shortest = new Map();

  add(title, program, place = "") {
    const [kind, text] = [title.replace(/\d+|"[^"]*"/g, "_"), `${title}${place}\n${plain(program)}`];
    if (!(this.shortest.get(kind)?.length < text.length)) this.shortest.set(kind, text);
  }

  addRefusal({ code, message, line, column }, program) {
    this.add(`refused, with ${code}: ${message}`, program, ` (${line}:${column})`);
  }

  /** Code that is not reached may be wrong, and a finding about a trap is meant for code that runs. */
  addFalseAlarms(program, refusals, { failure, reached }) {
    for (const each of failure ? [] : refusals)
      if (claimsFailure(each) && reached(each)) this.addRefusal(each, program);
  }

  expectNone() {
    if (this.shortest.size > 0) expect.fail([`With SEED=${SEED}:`, ...this.shortest.values()].join("\n\n"));
  }
}

function share(items, predicate) {
  return items.filter(predicate).length / items.length;
}

describe(`generated programs, with SEED=${SEED}`, { timeout: 120_000 + 100 * PROGRAMS }, () => {
  test("a well-typed one is accepted, and does not fail on a type", async () => {
    const [faults, failures] = [new Faults(), []];
    for (const numbers of batches(PROGRAMS / 2)) {
      const programs = numbers.map(typedProgram);
      const [refusals, runs] = [await checkAll(programs), await runAll(programs)];
      for (const [index, { failure }] of runs.entries()) {
        for (const each of refusals[index]) faults.addRefusal(each, programs[index]);
        if (isOnType(failure, programs[index])) faults.add(`failed: ${failure}`, programs[index]);
        failures.push(failure);
      }
    }
    faults.expectNone();
    expect(share(failures, (failure) => !failure)).toBeGreaterThan(0.7);
  });

  test("a mutant is refused if it fails on a known type, and not if it runs cleanly", async () => {
    const [faults, outcomes] = [new Faults(), []];
    for (const numbers of batches(PROGRAMS)) {
      const programs = numbers.map(mutantProgram);
      const [refusals, runs] = [await checkAll(programs), await runAll(programs)];
      for (const [index, program] of programs.entries()) {
        const [isRefused, { failure }] = [refusals[index].length > 0, runs[index]];
        const isMissed = !isRefused && isOnType(failure, program);
        if (isMissed && (await hasKnownTypes(program))) faults.add(`accepted, but failed: ${failure}`, program);
        faults.addFalseAlarms(program, refusals[index], runs[index]);
        outcomes.push(isRefused ? "refused" : isMissed ? "missed" : "accepted");
      }
    }
    faults.expectNone();
    expect(share(outcomes, (each) => each === "accepted")).toBeGreaterThan(0.25);
    expect(share(outcomes, (each) => each === "refused")).toBeGreaterThan(0.25);
    // Otherwise an inference that knew nothing would excuse every failure.
    expect(share(outcomes, (each) => each === "missed")).toBeLessThan(0.15);
  });

  test("one whose values change type is not refused for using them as what they are", async () => {
    const [faults, areClean, misuses] = [new Faults(), [], []];
    for (const numbers of batches(PROGRAMS / 4)) {
      const drafts = numbers.map(changingProgram);
      const probed = (await runAll(drafts.map(withProbes))).map((run, index) => ({ ...run, draft: drafts[index] }));
      areClean.push(...probed.map(({ failure }) => !failure));
      const clean = probed.filter(({ failure }) => !failure);
      const programs = clean.map(({ draft, stdout }) => withUses(draft, stdout));
      const refusals = await checkAll(programs);
      const refused = [...programs.keys()].filter((index) => refusals[index].some(claimsFailure));
      const runs = await runAll(refused.map((index) => programs[index]));
      refused.forEach((index, place) => faults.addFalseAlarms(programs[index], refusals[index], runs[place]));
      misuses.push(...(await checkAll(clean.map(({ draft, stdout }) => withUses(draft, stdout, true)))));
    }
    faults.expectNone();
    expect(share(areClean, Boolean)).toBeGreaterThan(0.7);
    // The checker does know something of these values.
    expect(share(misuses, (refusals) => refusals.some(claimsFailure))).toBeGreaterThan(0.4);
  });
});
