/**
 * A plain evaluator of the typed source, with no counts and no IR. It shares only the front end,
 * the pruning and the library with the back ends, so it sees the faults that both of them inherit
 * from the rest of the pipeline.
 */
import type { World } from "../../src/events/world.js";
import { pruneProgram } from "../../src/lower/prune/index.js";
import type { RuntimeError } from "../../src/trace/trace.js";
import type { TypedProgram } from "../../src/types/typed.js";
import { Evaluator } from "./evaluator.js";
import { Failure } from "./values.js";

export interface EvaluationOptions {
  /** Advances a `Later` value at most once in a step, as `-O2` does. */
  readonly shareLaters?: boolean;
}

export interface Evaluation {
  readonly status: number;
  readonly error?: RuntimeError;
  /**
   * Whether a `Later` with an effect inside was wanted twice in one step, so that sharing changes
   * how often the effect happens. Sharing can also show without this, when it makes one signal out
   * of two that have effects in later steps. Compare `-O2` with a run that has `shareLaters`.
   */
  readonly repeatedEffect: boolean;
  /** Whether any `Later` was wanted twice in one step. If none was, sharing changes nothing. */
  readonly repeatedLater: boolean;
}

export async function evaluateProgram(
  typed: TypedProgram,
  world: World,
  options: EvaluationOptions = {},
): Promise<Evaluation> {
  const program = pruneProgram(typed);
  const { main } = program;
  if (main === undefined) throw new Error("a program without `entry` cannot be evaluated");

  const evaluator = new Evaluator(program, main.span, world, options.shareLaters ?? false);
  const repeats = (): Pick<Evaluation, "repeatedEffect" | "repeatedLater"> => {
    return { repeatedEffect: evaluator.repeatedEffect, repeatedLater: evaluator.repeatedLater };
  };
  try {
    const result = await evaluator.runProgram(main);
    const status = typeof result === "bigint" ? Number(BigInt.asUintN(8, result)) : 0;
    return { status, ...repeats() };
  } catch (thrown) {
    const failure = isStringTooLong(thrown) ? new Failure(main.span, "out of memory") : thrown;
    if (!(failure instanceof Failure)) throw failure;
    const { file, line, column } = failure.span;
    const error = { place: { file, line, column }, message: failure.message };
    return { status: 1, error, ...repeats() };
  }
}

function isStringTooLong(thrown: unknown): boolean {
  return thrown instanceof RangeError && thrown.message === "Invalid string length";
}
