import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";

/** The fixtures take longest. With no earlier timings, their small file would start last and leave a core idle. */
class FixturesFirst extends BaseSequencer {
  async sort(files) {
    const rank = ({ moduleId }) => (moduleId.endsWith("/fixtures.test.ts") ? 0 : 1);
    return (await super.sort(files)).toSorted((one, other) => rank(one) - rank(other));
  }
}

export default defineConfig({
  test: {
    // Most tests start real processes, on machines that may be busy.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    slowTestThreshold: 10_000,
    maxConcurrency: availableParallelism(),
    // A worker often waits for a process that sleeps, so even two cores have room for three.
    maxWorkers: Math.max(3, availableParallelism() - 1),
    // Test files share their worker's modules, so that each worker loads and warms up the compiler only once.
    isolate: false,
    sequence: { sequencer: FixturesFirst },
    server: { deps: { external: [/\/dist\//] } },
  },
});
