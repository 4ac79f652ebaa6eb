import { expect, test, vi } from "vitest";
import type * as Pipeline from "../../src/pipeline.js";
import { standardLibrary, typedProgram } from "../../src/types/testing.js";
import type { Configuration } from "./configurations.js";
import { tryCase } from "./trial.js";

const planted = vi.hoisted(() => ({ source: undefined as string | undefined }));

/** A compiler whose `-O2` turns the program into another, of the same output. */
vi.mock("../../src/pipeline.js", async (original) => {
  const pipeline = await original<typeof Pipeline>();
  const compilerOf: typeof Pipeline.compilerOf = (typed) => (options) =>
    options.level > 0 && planted.source !== undefined
      ? pipeline.compileProgram(typedProgram(planted.source), { level: 0 })
      : pipeline.compileProgram(typed, options);
  return { ...pipeline, compilerOf };
});

function tryAs(source: string, optimised?: string, configuration: Configuration = { level: 2 }) {
  planted.source = optimised;
  const setup = { library: standardLibrary(), configurations: [configuration], check: false };
  return tryCase({ source, events: "" }, setup);
}

const looping = (start: string, change: string, rounds: number) => `fun entry _ =
  let done = loop x = ${start}, i = 0 in if i == ${rounds} then break x else next (${change}) (i + 1) in
  console_out_signal (const (done == done))`;

const manyLayers = Array.from(
  { length: 1300 },
  (_, n) => `fun f${n} x = if x > ${n} then string_of_int x + f${n + 1} x else ""`,
).join("\n");

const inPlace = looping("array_make [500] 0", "array_set x [0] i", 20);
const copying = looping("array_make [500] 0", "fst (array_set x [0] i, x)", 20);
const [counting, consing] = [looping("0", "x + 1", 300), looping("[]", "i :: x", 300)];

test.each([
  ["cost bound", "allocations", counting, consing],
  ["cost bound", "bytes copied", inPlace, copying],
  ["cost bound", "bytes copied", looping('""', '"ab"', 90), looping('""', 'x + "abcdefgh"', 90)],
  [
    "size bound",
    "lines of C",
    "fun entry _ = 0",
    `${manyLayers}\nfun f1300 x = ""\nfun entry _ = string_length (f0 0)`,
  ],
])("the %s catches too many %s", async (net, kind, source, wasteful) => {
  expect(await tryAs(source)).toMatchObject({ kind: "agreed" });
  const finding = { net, kind, configuration: { level: 2 } };
  expect(await tryAs(source, wasteful)).toMatchObject({ kind: "failed", finding });
});

test("-O2 without an optimisation may cost more than -O0", async () => {
  const verdict = await tryAs(counting, consing, { level: 2, disabled: ["reuse"] });
  expect(verdict).toMatchObject({ kind: "agreed" });
});
