import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["{grammar,src,interp,cbackend,runtime-c,stdlib,golden,bench,scripts}/**/*.test.ts"],
    // Only a process's main thread can raise its stack limit.
    pool: "forks",
    maxWorkers: availableParallelism(),
    setupFiles: ["scripts/test-setup.ts"],
    globalSetup: ["scripts/test-notice.ts"],
    // These catch a hang. No test asserts on time.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
