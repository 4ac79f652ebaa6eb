/** The comparison must fail when it should: each test gives it a runner that is wrong. */
import { chmodSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../testing/scratch-folder.js";
import { scriptOfInput } from "../../src/events/script.js";
import type { Instruction, Program } from "../../src/ir/ir.js";
import { typedProgram } from "../../src/types/testing.js";
import { buildTraced, compileText, hasCompiler } from "../testing/runs.js";
import { compareAll, compareBackEnds, describeComparison } from "./index.js";

const TEXT = `
  fun boxed line = Some(line + "!")
  fun entry _ =
    let _ = console_out_signal_l (map_l boxed (mk_sig (wait console))) in
    start_event_loop ()`;

const program = compileText(TEXT, 0);
const script = scriptOfInput("a\nb\n");

/** The program with one more count of the cell that `boxed` builds. */
function withExtra(kind: "inc" | "dec"): Program {
  const addCount = (instruction: Instruction): Instruction[] =>
    instruction.kind === "let" && instruction.value.kind === "construct"
      ? [instruction, { kind, variable: instruction.targets[0], place: instruction.place }]
      : [instruction];
  const functions = program.functions.map((each) => {
    if (!each.name.startsWith("boxed")) return each;
    const instructions = each.body.instructions.flatMap(addCount);
    return { ...each, body: { ...each.body, instructions } };
  });
  return { ...program, functions };
}

/** An executable that runs these shell commands, in which `real` is the true one. */
async function wrapped(commands: string) {
  const text = `#!/bin/sh\nreal() { '${await buildTraced(program)}' "$@"; }\n${commands}\n`;
  const path = scratchFolder().write("wrapper", text);
  chmodSync(path, 0o700);
  return path;
}

describe.runIf(hasCompiler)("the comparison", () => {
  test.each([
    ["exec sleep 60", { milliseconds: 50, bytes: 1e9 }, "too long a run"],
    ["exec yes", { milliseconds: 60_000, bytes: 1000 }, "too much output"],
  ])("stops `%s` at its limit", async (commands, limits, verdict) => {
    const executable = await wrapped(commands);
    const comparison = await compareBackEnds({ program, executable, script, limits });
    expect(describeComparison(comparison)).toContain(`ends with ${verdict}`);
  });

  test("accepts three runners that agree", async () => {
    const executable = await buildTraced(program);
    expect(
      await compareAll({ typed: typedProgram(TEXT), program, executable, script }),
    ).toMatchObject({
      kind: "agreement",
      runners: ["native", "simulator", "source"],
      run: { output: 'Some("a!")\nSome("b!")\n', counters: { steps: 2, liveAtExit: 0 } },
    });
  });

  test("names the first step and cell when one count is off", async () => {
    const executable = await buildTraced(withExtra("inc"));
    const comparison = await compareBackEnds({ program, executable, script });
    expect(describeComparison(comparison)).toMatch(
      /^First difference at step 1: the count of cell #\d+ \(data Some\)\n +native: +2\n +simulator: 1$/,
    );
  });

  test("fails on a leak that both back ends share", async () => {
    const leaking = withExtra("inc");
    const executable = await buildTraced(leaking);
    const comparison = await compareBackEnds({ program: leaking, executable, script });
    expect(comparison.kind).toBe("difference");
    expect(describeComparison(comparison)).toMatch(/leak|live/);
  });

  test("reports a fault that the simulator finds", async () => {
    const executable = await buildTraced(program);
    const comparison = await compareBackEnds({ program: withExtra("dec"), executable, script });
    expect(describeComparison(comparison)).toMatch(/the simulator found a fault[^]*free/);
  });

  test("fails when both back ends depart from the source", async () => {
    const typed = typedProgram(TEXT.replace("!", "?"));
    const executable = await buildTraced(program);
    expect(await compareAll({ typed, program, executable, script })).toMatchObject({
      subject: "the output",
      values: { source: expect.stringContaining("a?") },
    });
  });

  test.each([
    ["standard error", 'real "$@"; echo "a sanitizer report" >&2'],
    ["standard output", 'real "$@"; echo more'],
    ["the exit status of the process", 'real "$@"; exit 9'],
    ["the native process ended before its trace did", "exit 9"],
  ])("sees what the trace does not: %s", async (subject, commands) => {
    const executable = await wrapped(commands);
    expect(await compareBackEnds({ program, executable, script })).toMatchObject({ subject });
  });
});
