/** The library's elementary functions against the engine's, which are themselves within one ulp. */
import { expect, test } from "vitest";
import { scriptOfInput } from "../src/events/script.js";
import { formatFloat, readFloat } from "../src/support/values/float.js";
import { compileText, simulate } from "../verify/testing/runs.js";

async function valuesOf(name: string, inputs: readonly number[]): Promise<number[]> {
  const source = `fun entry _ =
    let inputs = filter_map_l parse_float (mk_sig_of_channel console) in
    let _ = console_out_signal_l (map_l ${name} inputs) in
    start_event_loop ()`;
  const lines = inputs.map((input) => `${formatFloat(input)}\n`).join("");
  const { output } = await simulate(compileText(source, 2), scriptOfInput(lines));
  return output
    .trimEnd()
    .split("\n")
    .map((line) => readFloat(line)!);
}

function ulpsBetween(left: number, right: number): number {
  if (!Number.isFinite(right) || right === 0) return Object.is(left, right) ? 0 : Infinity;
  const [first, second] = new BigInt64Array(new Float64Array([left, right]).buffer);
  return Math.abs(Number(first - second));
}

const steps = (count: number, at: (step: number) => number) =>
  Array.from({ length: count }, (_, step) => at(step));

const SIZES = [
  ...[0, Infinity, NaN, Number.MIN_VALUE, Number.MAX_VALUE, 1, 1 + 2 ** -52, 1 - 2 ** -53, 2 ** 20],
  // The edges of overflow and underflow, and the float that is nearest to a multiple of pi / 2.
  ...[709.782712893384, 709.7827128933841, 745.13, 745.14, 6381956970095103 * 2 ** 797],
  ...steps(700, (step) => 1.37 * 2 ** (3 * step - 1074)),
  ...steps(400, (step) => step * 0.0137),
  ...steps(200, (step) => step * 3.7301),
  ...steps(100, (step) => (Math.round(1.3 ** step) * Math.PI) / 2),
];
const INPUTS = SIZES.flatMap((size) => [size, -size]);

test.each(["sin", "cos", "exp", "log"] as const)(
  "%s is right over the whole range",
  async (name) => {
    const values = await valuesOf(name, INPUTS);
    expect(values).toHaveLength(INPUTS.length);
    const wrong = INPUTS.filter((input, at) => !(ulpsBetween(values[at], Math[name](input)) <= 1));
    expect(wrong).toEqual([]);
  },
);
