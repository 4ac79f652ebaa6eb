import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { findCompiler, type Compiler } from "../../cbackend/index.js";
import { NO_C_COMPILER } from "../peers/meter.js";
import { isInstalled, OCAML, skipNote } from "../peers/toolchains.js";
import { benchPath } from "../peers/workloads.js";
import type { Row, Suite } from "../suite.js";
import { invoke, rizzo, type Invocation } from "../timing.js";

/** Each adds 256 cells. */
const GROWING_STEPS = 4096;
const TREES = 3;
const RUNS = 5;

const LINES = Array.from({ length: TREES }, () => [
  ...new Array<string>(GROWING_STEPS).fill("grow"),
  "drop",
]).flat();

interface Contender extends Invocation {
  readonly name: string;
}

function buildRizzo(memory: string, compiler: Compiler, scratch: string): string {
  const path = join(scratch, memory);
  const source = benchPath("latency", "tree.rizz");
  invoke(rizzo("build", source, "--memory", memory, "--emit-c", "-o", `${path}.c`));
  const inputs = [`${path}.c`, benchPath("latency", "step-clock.c")];
  const flags = ["-O2", "-DRZ_STEP_HOOKS", "-pthread", "-lm"];
  invoke({ path: compiler.path, args: [...compiler.args, ...inputs, ...flags, "-o", path] });
  return path;
}

function buildOcaml(compiler: Compiler, scratch: string): string {
  const [source, clock, path] = ["tree.ml", "clock.o", "ocaml"].map((name) => join(scratch, name));
  copyFileSync(benchPath("latency", "tree.ml"), source);
  const clockArgs = ["-O2", "-c", benchPath("latency", "step-clock.c"), "-o", clock];
  invoke({ path: compiler.path, args: [...compiler.args, ...clockArgs] });
  invoke({ path: OCAML.command, args: [source, clock, "-o", path] });
  return path;
}

/** Every run does the same work in each step, so the least time leaves out only noise. */
function nanosecondsPerStep(contender: Contender, expected: string, scratch: string): number[] {
  const env = { STEP_TIMES: join(scratch, "step-times") };
  const runs = Array.from({ length: RUNS }, () => {
    const output = invoke({ ...contender, input: `${LINES.join("\n")}\n`, env });
    if (output !== expected) throw new Error(`${contender.name} printed the wrong labels`);
    return readFileSync(env.STEP_TIMES, "utf8").trimEnd().split("\n").map(Number);
  });
  if (runs.some((run) => run.length !== LINES.length)) {
    throw new Error(`${contender.name} did not take one step for each line`);
  }
  return LINES.map((_, step) => Math.min(...runs.map((run) => run[step])));
}

function expectedOutput(): string {
  const labels = LINES.map((_, step) => (step + 1) % (GROWING_STEPS + 1));
  return `${[0, ...labels].join("\n")}\n`;
}

function quantile(values: readonly number[], fraction: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil(fraction * values.length) - 1];
}

function slowestDrop(times: readonly number[]): number {
  return Math.max(...times.filter((_, step) => LINES[step] === "drop"));
}

function formatMicroseconds(nanoseconds: number): string {
  return `${(nanoseconds / 1000).toFixed(nanoseconds < 100_000 ? 2 : 0)} µs`;
}

export const stepLatencySuite: Suite = {
  name: "step-latency",
  summary:
    `Builds a tree of a million cells over ${GROWING_STEPS} steps and drops it in one, ${TREES} ` +
    `times. Steps are timed inside the process, and each counts with its least time in ${RUNS} runs.`,
  async measure(scratch) {
    const compiler = await findCompiler();
    if (!compiler) return NO_C_COMPILER;
    const lazy = buildRizzo("constant-time", compiler, scratch);
    const hasOcaml = isInstalled(OCAML.command);
    const contenders: Contender[] = [
      { name: "eager", path: buildRizzo("eager", compiler, scratch) },
      { name: "constant-time", path: lazy },
      { name: "constant-time, --heap-limit 40M", path: lazy, args: ["--heap-limit", "40M"] },
      ...(hasOcaml ? [{ name: OCAML.name, path: buildOcaml(compiler, scratch) }] : []),
    ];
    const expected = expectedOutput();
    const measured = contenders.map((each) => nanosecondsPerStep(each, expected, scratch));
    const rows = measured.map((times, index): Row => {
      return {
        memory: contenders[index].name,
        median: formatMicroseconds(quantile(times, 0.5)),
        "99.9th percentile": formatMicroseconds(quantile(times, 0.999)),
        worst: formatMicroseconds(quantile(times, 1)),
        "slowest drop": formatMicroseconds(slowestDrop(times)),
        "eager drop / this": (slowestDrop(measured[0]) / slowestDrop(times)).toFixed(0),
      };
    });
    return hasOcaml ? rows : [...rows, { memory: OCAML.name, median: skipNote(OCAML.command) }];
  },
};
