/** What the source says that a program does. */
import type { EventScript } from "../../src/events/script.js";
import { LIBRARY_OUTSIDE } from "../../src/ir/outside.js";
import { isExhaustion } from "../../src/trace/runtime-error.js";
import type { TypedProgram } from "../../src/types/typed.js";
import type { Behaviour } from "../compare/difference.js";
import { observeWorld } from "../compare/observed-world.js";
import { evaluateProgram } from "../evaluator/index.js";
import { MAX_EVALUATOR_BREATHS, MAX_OUTPUT_BYTES, limitOutput } from "./limits.js";

/** The program takes too long or writes too much to be worth comparing. */
export class TooLarge extends Error {}

/** Sharing a `Later` value is the one choice of the compiler that a program can observe. */
export interface Expectation {
  readonly plain: Behaviour;
  readonly shared: Behaviour;
}

function giveUp(): never {
  throw new TooLarge();
}

async function evaluate(
  typed: TypedProgram,
  script: EventScript,
  shareLaters: boolean,
): Promise<Behaviour & { readonly repeatedLater: boolean }> {
  const { world, written } = observeWorld(script, { outside: LIBRARY_OUTSIDE });
  let breaths = 0;
  const bounded = {
    ...limitOutput(world, MAX_OUTPUT_BYTES, giveUp),
    breathe: () => (++breaths > MAX_EVALUATOR_BREATHS ? giveUp() : undefined),
  };
  const evaluation = await evaluateProgram(typed, bounded, { shareLaters });
  return isExhaustion(evaluation.error) ? giveUp() : { ...written(), ...evaluation };
}

export async function expectationOf(
  typed: TypedProgram,
  script: EventScript,
): Promise<Expectation> {
  const plain = await evaluate(typed, script, false);
  return { plain, shared: plain.repeatedLater ? await evaluate(typed, script, true) : plain };
}
