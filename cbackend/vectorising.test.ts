import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { compileFlags } from "./driver/flags.js";
import { compile, execute, inScratchFolder } from "./testing.js";
import { programUnits } from "./units.js";

const hasGcc = /Free Software Foundation/.test(execute("gcc", ["--version"]).stdout ?? "");

/** One loop a line. Each runs on arrays of which the compilers know nothing. */
const LOOPS = [
  "with { [0] <= [i] < shape a -> 2.0 * a.[i] + b.[i] } modarray a",
  "with { [0] <= [i] < [n] -> a.[i] * b.[n - 1] } genarray [n] 0.0",
  "with { [1, 1] <= [i, j] < [n, n] -> a.[i - 1, j] + a.[i, j + 1] } modarray a",
  "loop i = 0, c = a in if i == n then break c else next (i + 1) (array_set c [i] (c.[i] + b.[i]))",
];

test.runIf(hasGcc)("gcc reports that it vectorises the loops over arrays", async () => {
  const source = [
    ...LOOPS.map((loop, index) => `fun kernel${index} n a b = ${loop}`),
    `let kernels = [${LOOPS.map((_, index) => `kernel${index}`).join(", ")}]`,
    "fun entry _ = list_length (list_map (fun f -> f 9 (array_make [9] 1.0) (array_make [9] 2.0)) kernels)",
  ].join("\n");
  const [unit] = programUnits(compile(source, 2, "loops.rizz"), {}, 1);
  const { status, stderr } = await inScratchFolder((folder) => {
    const path = join(folder, "loops.c");
    writeFileSync(path, unit.text);
    const report = ["-fopt-info-vec-optimized", "-S", path, "-o", join(folder, "loops.s")];
    return execute("gcc", [...compileFlags(unit, {}), ...report]);
  });
  const lines = [...stderr.matchAll(/^loops\.rizz:(\d+):\d+: optimized: loop vectorized/gm)];
  expect(status).toBe(0);
  expect(lines.map(([, line]) => Number(line))).toEqual(expect.arrayContaining([1, 2, 3, 4]));
});
