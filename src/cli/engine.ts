/**
 * The compiler has hundreds of functions that are each a little hot. V8 would spend three times as
 * long optimising them as the whole compilation takes, so it is told to wait for hotter ones, and
 * not to inline them into each other. Its young collections are too short to gain from threads.
 */
import { setFlagsFromString } from "node:v8";

/** Later engines have no such budget, and a cheaper tier that makes it needless. */
const HAS_BUDGET = parseInt(process.versions.v8) <= 11;
const USUAL_OPTIONS = "--interrupt-budget=67584 --turbo-inlining --parallel-scavenge";
const ONE_COMPILATION_OPTIONS =
  "--interrupt-budget=600000 --no-turbo-inlining --no-parallel-scavenge";

/** For a process that compiles again and again. */
export const COMPILING_OPTIONS: readonly string[] = HAS_BUDGET
  ? ["--interrupt-budget=2000000"]
  : [];

export function whileCompiling<Result>(compile: () => Result): Result {
  if (!HAS_BUDGET || process.execArgv.includes(COMPILING_OPTIONS[0])) return compile();
  setFlagsFromString(ONE_COMPILATION_OPTIONS);
  try {
    return compile();
  } finally {
    setFlagsFromString(USUAL_OPTIONS);
  }
}
