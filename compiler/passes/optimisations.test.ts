import { expect, test } from "vitest";
import { runBatch } from "../../testing/batch.ts";
import { scaled } from "../../testing/extent.ts";
import { PROGRAMS } from "../../testing/programs.ts";
import { sample } from "../../testing/sampling.ts";

/** These share most of their compiler with slosh, so fewer will do. */
const COUNTS: Record<string, number> = { "main.f": 40, "main.risp": 60 };

test.for(Object.keys(PROGRAMS))(
  "generated programs such as %s do the same with and without optimisation",
  async (name) => {
    const texts = sample(PROGRAMS[name], scaled(COUNTS[name] ?? 120));
    const plain = await runBatch(texts.map((text) => ({ name, text, optimise: false })));
    const optimised = await runBatch(texts.map((text) => ({ name, text })));
    // A loop that stands for tail calls lists fewer of them.
    const seen = ({ stdout, stderr, status }, index) => ({
      text: texts[index],
      stdout,
      error: stderr.split("\n")[0],
      status,
    });
    for (const index of texts.keys()) expect(seen(optimised[index], index)).toEqual(seen(plain[index], index));
    expect(optimised.filter(({ status }) => status === 0).length).toBeGreaterThan(texts.length / 2);
  },
);
