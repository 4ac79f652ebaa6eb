/** The traced build is right in each test, so only the shipped one can make the comparison fail. */
import { chmodSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../testing/scratch-folder.js";
import { scriptOfInput } from "../../src/events/script.js";
import type { Program } from "../../src/ir/ir.js";
import { build, buildTraced, compileText, hasCompiler } from "../testing/runs.js";
import { compareBackEnds, describeComparison } from "./index.js";

const TEXT = `
  fun boxed line = Some(line + "!")
  fun entry _ =
    let lines = map_l boxed (mk_sig (wait console)) in
    let _ = port_out_signal 9000 (const "hello") in
    let _ = console_out_signal_l lines in
    start_event_loop ()`;

const program = compileText(TEXT, 0);
const script = scriptOfInput("a\nb\n");

async function compareWith(executable: string) {
  const shipped = [{ name: "a test", executable }];
  return compareBackEnds({ program, executable: await buildTraced(program), shipped, script });
}

/** The shipped executable, followed by these shell commands. `$4` is its census. */
async function followedBy(commands: string) {
  const text = `#!/bin/sh\n'${await build(program, {})}' "$@"\n${commands}\n`;
  const path = scratchFolder().write("wrapper", text);
  chmodSync(path, 0o700);
  return path;
}

function editCensus(expression: string) {
  return `sed -E '${expression}' "$4" > "$4.new" && mv "$4.new" "$4"`;
}

/** The program with one more count of the cell that `boxed` builds. */
function leaking(): Program {
  const functions = program.functions.map((each) => {
    if (!each.name.startsWith("boxed")) return each;
    const instructions = each.body.instructions.flatMap((one) =>
      one.kind === "let" && one.value.kind === "construct"
        ? [one, { kind: "inc", variable: one.targets[0], place: one.place } as const]
        : [one],
    );
    return { ...each, body: { ...each.body, instructions } };
  });
  return { ...program, functions };
}

describe.runIf(hasCompiler)("the shipped build", () => {
  test("agrees, and the report says on what", async () => {
    const comparison = await compareWith(await build(program, {}));
    expect(comparison).toMatchObject({ run: { sent: expect.stringContaining("hello\n") } });
    expect(describeComparison(comparison)).toContain(
      "Untraced, as from a test: output, ports, error, status, leaks",
    );
  });

  test("is caught leaking a cell for each line", async () => {
    expect(describeComparison(await compareWith(await build(leaking(), {})))).toMatch(
      /at the exit: leaked blocks of 2 words\n +shipped: +2\n +native: +0\nOnly the untraced build/,
    );
  });

  test.each([
    ["standard output", "echo more"],
    ["standard error", "echo oops >&2"],
    ["the exit status of the process", "exit 9"],
    ["the census", 'rm "$4"'],
    ["what was sent to ports", editCensus("s/hello/hullo/")],
    ["leaked bytes from malloc", editCensus('s/"mallocBytes":0/"mallocBytes":8/')],
    [
      "the peak of blocks of 2 words",
      editCensus('s/"words":2,[^}]*/"words":2,"taken":99,"free":99/'),
    ],
    ["the peak of malloc's bytes", editCensus('s/"peakMallocBytes":/&9999/')],
  ])("is caught differing in %s", async (subject, commands) => {
    expect(await compareWith(await followedBy(commands))).toMatchObject({ subject });
  });
});
