// Any text compiles to JavaScript that acorn parses, or to a diagnostic with a location. `npm run fuzz` tries more.

import fc, { type Arbitrary } from "fast-check";
import { describe, expect, test } from "vitest";
import { scaled } from "../../testing/extent.ts";
import { corpusOf, type Input } from "../../testing/fuzzing/corpus.ts";
import { judge } from "../../testing/fuzzing/faults.ts";
import { mutants, ODDITIES } from "../../testing/fuzzing/mutations.ts";
import { SEED } from "../../testing/sampling.ts";
import { LANGUAGES } from "../source/languages.ts";

/** Returns how many inputs compiled. */
async function tryInputs(inputs: Arbitrary<Input>, numRuns: number): Promise<number> {
  let count = 0;
  const property = fc.asyncProperty(inputs, async (input) => {
    const { accepted, fault } = await judge(input);
    expect(fault).toBeUndefined();
    if (accepted) count++;
  });
  await fc.assert(property, { seed: SEED, numRuns });
  return count;
}

describe.for(await Promise.all(LANGUAGES.map(corpusOf)))("$name", (corpus) => {
  const named = (text: string): Input => ({ name: corpus.name, text });

  test("any characters", async () => {
    const unit = fc.oneof(
      fc.constantFrom(...ODDITIES),
      fc.string({ unit: "binary-ascii", maxLength: 2 }),
      fc.integer({ min: 0, max: 0xffff }).map((code) => String.fromCharCode(code)),
    );
    await tryInputs(fc.string({ unit }).map(named), scaled(120));
  });

  test("the language's words in any order", async () => {
    const unit = fc.oneof(
      fc.constantFrom(...corpus.words).map((word) => `${word} `),
      fc.constantFrom(..."()[]{} \n", "$x ", "x ", "1 ", '"a" '),
      fc.constantFrom(...ODDITIES),
    );
    await tryInputs(fc.string({ unit }).map(named), scaled(120));
  });

  test("mutated fixtures", async () => {
    expect(await tryInputs(mutants(corpus), scaled(80))).toBeGreaterThan(scaled(10));
  });
});
