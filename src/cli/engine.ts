/**
 * The compiler has hundreds of functions that are each a little hot. V8 would spend three times as
 * long optimising them as the whole compilation takes, so it is told to wait for hotter ones.
 */
import { setFlagsFromString } from "node:v8";

/** Later engines have no such option, and a cheaper tier that makes it needless. */
const HAS_BUDGET = parseInt(process.versions.v8) <= 11;
const USUAL_BUDGET = 67_584;

/** For a process that mostly compiles. */
export const COMPILING_OPTIONS: readonly string[] = HAS_BUDGET
  ? ["--interrupt-budget=2000000"]
  : [];

export function whileCompiling<Result>(compile: () => Result): Result {
  if (!HAS_BUDGET || process.execArgv.includes(COMPILING_OPTIONS[0])) return compile();
  setFlagsFromString(COMPILING_OPTIONS[0]);
  try {
    return compile();
  } finally {
    setFlagsFromString(`--interrupt-budget=${USUAL_BUDGET}`);
  }
}
