import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    // Most tests start real processes, on machines that may be busy.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    slowTestThreshold: 10_000,
    maxConcurrency: availableParallelism(),
    maxWorkers: Math.max(2, availableParallelism() - 1),
    server: { deps: { external: [/\/dist\//] } },
  },
});
