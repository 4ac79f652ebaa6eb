import { expect, test } from "vitest";
import { simulate } from "../../verify/testing/runs.js";
import { scriptOfInput } from "../events/script.js";
import { surveyOf } from "../ir/analysis/call-graph.js";
import { lowerProgram } from "../lower/lower.js";
import { compileProgram } from "../pipeline.js";
import { typedProgram } from "../types/testing.js";
import { sizeCeilingFor } from "./budget.js";

const layer = (_, n) =>
  `fun f${n + 1} x k = if x % 2 == 0 then f${n} (x / 2) (fun r -> k (r + 1))
     else f${n} (3 * x + 1) (fun r -> k (r * 2))`;

test("layers of continuations stay within the budget, and leave room for the rest", async () => {
  const typed = typedProgram(`fun f0 x k = k x
    ${Array.from({ length: 14 }, layer).join("\n")}
    fun entry _ =
      let lines = map (fun line -> line + "!") ("" :: mk_sig (wait console)) in
      let _ = console_out_signal (const (f14 (27 + random_int 1) (fun r -> r))) in
      let _ = console_out_signal lines in
      start_event_loop ()`);
  const [plain, optimised] = [0, 2].map((level) => compileProgram(typed, { level }));
  const size = optimised.functions.reduce((sum, fn) => sum + surveyOf(fn).size, 0);
  expect(size).toBeLessThan(sizeCeilingFor(lowerProgram(typed)));
  expect(optimised.functions.some((fn) => fn.name.includes(".update"))).toBe(true);
  const outputOf = async (program) => (await simulate(program, scriptOfInput("a\n"))).output;
  expect(await outputOf(optimised)).toBe(await outputOf(plain));
});
