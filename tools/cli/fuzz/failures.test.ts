import { expect, test, vi } from "vitest";
import { forEachNode, isLetOf } from "../../../src/ir/walk.js";
import type * as Pipeline from "../../../src/pipeline.js";
import type { FuzzArguments } from "../commands/fuzz.js";
import { print } from "../../host/print.js";
import { scratchFolder } from "../../../verify/testing/scratch-folder.js";
import { fuzz } from "./index.js";

vi.mock("../../host/print.js");

/** A small program stands in for a generated one, which would take long to shrink. */
vi.mock("../../../verify/generator/index.js", async (original) => {
  const source = `fun double n = n * 2

fun entry _ =
  let a = double 4 in
  let _ = console_out_signal (const (double a + 1)) in
  let b = list_map double [1, 2, 3] in
  list_length b
`;
  const generateCase = () => ({ source, events: "console a\n", constructs: {} });
  return { ...(await original<object>()), generateCase };
});

/** A compiler that crashes on every program that prints. */
vi.mock("../../../src/pipeline.js", async (original) => {
  const pipeline = await original<typeof Pipeline>();
  const compilerOf: typeof Pipeline.compilerOf = (typed) => (options) => {
    const program = pipeline.compileProgram(typed, options);
    for (const fn of program.functions) {
      forEachNode(fn.body, (node) => {
        if (isLetOf(node, "primitive") && node.value.name === "output_to_console") {
          throw new TypeError("the planted crash");
        }
      });
    }
    return program;
  };
  return { ...pipeline, compilerOf };
});

test("a failure is shrunk, and saved beside what is there already", async () => {
  const folder = scratchFolder({ "it's/fuzz-5.rizz": "mine" });
  const args = { seed: 5, count: 9, O: 0, "simulator-only": true, o: `${folder.path}/it's` };
  expect(await fuzz(args as FuzzArguments)).toBe(3);

  const report = vi.mocked(print).mock.calls.join("");
  expect(report).toContain("Seed 5 fails at -O0, caught by the compiler:\nthe planted crash");
  expect(report).toContain(`rizzo diff '${folder.path}/it'\\''s/fuzz-5-2.rizz' --events `);
  expect(report).toContain("1 program from seed 5: 0 agreed, 1 failed");
  expect(folder.read("it's/fuzz-5.rizz")).toBe("mine");
  expect(() => folder.read("it's/fuzz-5.events")).toThrow("ENOENT");

  const [source] = folder.read("it's/fuzz-5-2.rizz").split("// Reproduce it");
  expect(source).toContain("console_out_signal");
  expect(source).not.toMatch(/double|list_/);
  const rerun = await folder.rizzo("sim it's/fuzz-5-2.rizz --events it's/fuzz-5-2.events");
  expect(rerun.stderr).toBe("");
});
