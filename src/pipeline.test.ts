import { expect, test } from "vitest";
import { printProgram } from "./ir/print.js";
import { OPTIMISATION_NAMES, compileProgram, compilerOf, type CompileOptions } from "./pipeline.js";
import { typedProgram } from "./types/testing.js";

test("sharing passes between options gives the IR that each gives alone", () => {
  const typed = typedProgram(`
    type Wide = Wide(Int, String, Int, List Int)
    fun widen n = Wide(n, string_of_int n + "!", 2 * 3, list_map (fun x -> x + n) [1, 2])
    fun entry _ =
      let lines = map_l string_length (mk_sig_of_channel console) in
      let _ = console_out_signal_l (map_l widen lines) in
      start_event_loop ()`);
  const everyOptions: CompileOptions[] = [
    { level: 0 },
    { level: 2 },
    { level: 0, memory: "constant-time" },
    { level: 2, memory: "constant-time" },
    { level: 2, memory: "constant-time", cellWords: 2 },
    ...OPTIMISATION_NAMES.map((name) => ({ level: 2 as const, disabled: [name] })),
  ];
  const compile = compilerOf(typed);
  const shared = everyOptions.map((options) => printProgram(compile(options)));
  expect(shared).toEqual(
    everyOptions.map((options) => printProgram(compileProgram(typed, options))),
  );
  expect(new Set(shared).size).toBeGreaterThan(15);
});
