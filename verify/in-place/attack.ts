/** Runs each generated function that the rule accepts, and holds it to the promise. */
import { runMachine } from "../../interp/run.js";
import { brokenInPlace } from "../../src/in-place/check.js";
import type { Program } from "../../src/ir/ir.js";
import { MEMORY_MODES } from "../../src/ir/memory.js";
import { compileProgram, compilerOf } from "../../src/pipeline.js";
import { createRandom, randomBelow } from "../../src/support/values/random.js";
import { bytesToText } from "../../src/support/values/bytes.js";
import type { Counters } from "../../src/trace/trace.js";
import { typedProgram } from "../../src/types/testing.js";
import type { TypedProgram } from "../../src/types/typed.js";
import { observeWorld } from "../compare/observed-world.js";
import { generateProgram } from "./generate.js";

export type Verdict = "refused" | "kept" | { readonly broken: string };

/** The same code runs with and without the call, as the seed of its one draw decides. */
async function run(program: Program, calls: boolean): Promise<Counters & { output: string }> {
  let seed = 0n;
  while ((randomBelow(createRandom(seed), 2n) === 0n) !== calls) seed++;
  const { world, written } = observeWorld({ events: [], seed }, program);
  const { counters, error } = await runMachine(program, world, {});
  if (error) throw new Error(error.message);
  const output = bytesToText(written().output);
  if (!output.startsWith(String(calls))) throw new Error("the seed did not decide the call");
  return { ...counters, output };
}

function withoutPromises(typed: TypedProgram): TypedProgram {
  return { ...typed, definitions: typed.definitions.map((each) => ({ ...each, attributes: [] })) };
}

export async function judge(source: string): Promise<Verdict> {
  const typed = typedProgram(source);
  if (brokenInPlace(typed).length > 0) return "refused";
  const compile = compilerOf(typed);
  const expected = await run(compileProgram(withoutPromises(typed), { level: 0 }), true);
  for (const memory of MEMORY_MODES) {
    const program = compile({ level: 2, memory, check: true });
    const [idle, called] = [await run(program, false), await run(program, true)];
    if (called.output !== expected.output) return { broken: `${memory}: the result is wrong` };
    for (const counter of ["allocs", "arrayAllocs", "arrayCopies", "liveAtExit"] as const) {
      const more = called[counter] - idle[counter];
      if (more !== 0) return { broken: `${memory}: the call adds ${more} to ${counter}` };
    }
  }
  return "kept";
}

export interface Tally {
  refused: number;
  kept: number;
  readonly broken: { readonly seed: number; readonly problem: string }[];
}

export async function attack(first: number, count: number): Promise<Tally> {
  const tally: Tally = { refused: 0, kept: 0, broken: [] };
  for (let seed = first; seed < first + count; seed++) {
    const verdict = await judge(generateProgram(seed)).catch((error: unknown) => ({
      broken: String(error),
    }));
    if (typeof verdict === "string") tally[verdict]++;
    else tally.broken.push({ seed, problem: verdict.broken });
  }
  return tally;
}
