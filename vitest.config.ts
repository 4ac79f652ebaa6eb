import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { largeStackOptions } from "./tools/host/stack.js";

const FOLDERS = "{grammar,src,interp,cbackend,runtime-c,stdlib,verify,tools,golden,bench,scripts}";
const SLOW_TESTS = `${FOLDERS}/**/*.slow.test.ts`;
/** These replace modules, so each needs a process of its own. */
const MOCKING_TESTS = ["tools/cli/fuzz/failures.test.ts", "verify/fuzz/cost.test.ts"];

export default defineConfig({
  test: {
    // `npm test` runs the first two and `npm run test:slow` the third. A named file runs from any.
    projects: [
      {
        extends: true,
        test: {
          name: "quick",
          include: [`${FOLDERS}/**/*.test.ts`],
          exclude: [SLOW_TESTS, ...MOCKING_TESTS],
          // Loading the compiler and checking the library again would cost more than most files do.
          isolate: false,
        },
      },
      { extends: true, test: { name: "mocking", include: MOCKING_TESTS } },
      { extends: true, test: { name: "slow", include: [SLOW_TESTS] } },
    ],
    pool: "forks",
    maxWorkers: availableParallelism(),
    execArgv: largeStackOptions(),
    globalSetup: ["scripts/test-notice.ts"],
    // These catch a hang. No test asserts on time.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
