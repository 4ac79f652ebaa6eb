/** The golden cases in constant-time mode as native code, traced and as users get them. */
import { describe, test, vi } from "vitest";
import { sampleOf } from "../../verify/testing/cases.js";
import { LEVELS } from "../../verify/testing/runs.js";
import { CASES, checkCase } from "./cases.js";
import { agreedRun } from "./testing.js";

vi.setConfig({ maxConcurrency: 2 });

const cases = sampleOf(CASES, 3);

// The simulator runs each case at both levels. Here they take turns, which halves the builds.
describe.each(LEVELS)("at -O%i", (level) => {
  for (const golden of cases.filter((_, index) => LEVELS[index % LEVELS.length] === level)) {
    test.concurrent(golden.name, () => checkCase(golden, level, agreedRun));
  }
});
