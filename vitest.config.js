import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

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
    server: { deps: { external: [/\/dist\//] } },
  },
});
