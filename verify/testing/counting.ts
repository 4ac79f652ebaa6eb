/** For tests that assert on counters. The golden suite holds the C back end to the same numbers. */
import { scriptOfInput } from "../../src/events/script.js";
import { compileProgram, type CompileOptions } from "../../src/pipeline.js";
import type { Counters } from "../../src/trace/trace.js";
import { typedProgram } from "../../src/types/testing.js";
import { simulate } from "./runs.js";

export interface CountedRun extends Counters {
  readonly output: string;
}

/** `say` and `upto`, which counts from 1, for programs that need data made at run time. */
export const PRELUDE = `
fun say x = console_out_signal (const x)
fun upto_onto n acc = if n == 0 then acc else upto_onto (n - 1) (n :: acc)
fun upto n = upto_onto n []
`;

export async function counted(
  source: string,
  lines: readonly string[] = [],
  options: Partial<CompileOptions> = {},
): Promise<CountedRun> {
  const program = compileProgram(typedProgram(source + PRELUDE), {
    level: 2,
    check: true,
    ...options,
  });
  const input = lines.map((line) => `${line}\n`).join("");
  const { error, counters, output } = await simulate(program, scriptOfInput(input));
  if (error) throw new Error(error.message);
  return { ...counters, output };
}

/** How much each counter grows for each further unit of work, between two sizes of one run. */
export async function growth(
  run: (size: number) => Promise<CountedRun>,
  small = 100,
  large = 200,
): Promise<Counters> {
  const [before, after] = [await run(small), await run(large)];
  const names = Object.keys(before).filter((name) => name !== "output") as (keyof Counters)[];
  const rates = { ...before };
  for (const name of names) rates[name] = (after[name] - before[name]) / (large - small);
  return rates;
}
