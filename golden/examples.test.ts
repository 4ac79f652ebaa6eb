/** What the examples and the library claim of their memory. Their output is checked as goldens. */
import { expect, test } from "vitest";
import { compileProgram } from "../src/pipeline.js";
import { typedProgram } from "../src/types/testing.js";
import { loadCase } from "../verify/testing/cases.js";
import { compareAll } from "../verify/compare/index.js";
import { buildAll, compileText, hasCompiler, simulate } from "../verify/testing/runs.js";

test("the sensor runs in constant-time mode, in a fixed pool and one array", async () => {
  const { source, script: scriptFor, output } = loadCase("examples/sensor");
  const typed = typedProgram(source.text, source.path);
  const options = { level: 2, memory: "constant-time", heapLimit: 1_000_000, check: true } as const;
  const program = compileProgram(typed, options);
  const script = scriptFor(program);
  const run = { output, status: 0, counters: { arrayAllocs: 1, arrayCopies: 0, liveAtExit: 0 } };
  expect(await simulate(program, script)).toMatchObject(run);
  if (!hasCompiler) return;
  const builds = await buildAll(program);
  expect(await compareAll({ typed, program, script, ...builds })).toMatchObject({ run });
});

test.each([
  ["a sort", "list_sum (list_sort xs)", 0],
  ["a dictionary", "dict_size (list_fold (fun dict x -> dict_set x x dict) dict_empty xs)", 1],
])("%s that nothing else holds is changed in place", async (_, expression, cellsForEachItem) => {
  const items = 500;
  const text = `fun entry _ =
    let xs = list_map (fun n -> n * 37 % ${items}) (list_range 0 ${items}) in ${expression}`;
  const { counters } = await simulate(compileText(text, 2), { events: [] });
  expect(counters.allocs).toBeLessThanOrEqual(items * (1 + cellsForEachItem));
});
