import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { COMPILING_OPTIONS } from "./src/cli/engine.js";
import { largeStackOptions } from "./src/cli/stack.js";

export default defineConfig({
  test: {
    include: [
      "{grammar,src,interp,cbackend,runtime-c,stdlib,golden,api,bench,scripts}/**/*.test.ts",
    ],
    pool: "forks",
    maxWorkers: availableParallelism(),
    execArgv: [...largeStackOptions(), ...COMPILING_OPTIONS],
    globalSetup: ["scripts/test-notice.ts"],
    // These catch a hang. No test asserts on time.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
