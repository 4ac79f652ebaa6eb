/** Runs one `@test` function or one case, and says how it went. */
import type { EventScript } from "../../../src/events/events.js";
import { scriptOfInput } from "../../../src/events/script.js";
import type { Program } from "../../../src/ir/ir.js";
import { inputUseOf } from "../../../src/ir/outside.js";
import { compileProgram } from "../../../src/pipeline.js";
import { INT, isBuiltin } from "../../../src/resolve/primitives.js";
import { bytesToText } from "../../../src/support/values/bytes.js";
import { formatRuntimeError } from "../../../src/trace/runtime-error.js";
import type { Expression, Test, TypedProgram } from "../../../src/types/typed.js";
import type { CheckedSources } from "../../driver/driver.js";
import { afterChecking } from "../../driver/program.js";
import { disk } from "../../host/files.js";
import { checkOutputs, writeOutput } from "../../host/outputs.js";
import { chooseSeed } from "../../host/seed.js";
import { compileOptionsOf } from "../compile.js";
import { withLinkage } from "../linkage.js";
import { readScript } from "../script.js";
import { differenceOf, shortened, visible } from "./difference.js";
import { compareRuns, execute, type Execution } from "./execute.js";
import type { Case } from "./find.js";
import type { TestArguments } from "./options.js";
import type { Verdict } from "./report.js";

interface Compiled {
  readonly typed: TypedProgram;
  readonly program: Program;
}

const NO_EVENTS: EventScript = { events: [] };

/** Without `main`, the program starts at its `entry`. */
export function compile(checked: CheckedSources, args: TestArguments, main?: Expression): Compiled {
  return afterChecking(checked, (whole) => {
    const typed = { ...whole, main: main ?? whole.main };
    return {
      typed,
      program: compileProgram(typed, { ...compileOptionsOf(args), check: args.diff }),
    };
  });
}

/** A test that gives `false` ends with status 1. */
function mainOf({ call }: Test): Expression {
  if (!isBuiltin(call.type, "Bool")) return call;
  const node = { type: INT, span: call.span };
  const status = (digits: string): Expression => {
    return { ...node, kind: "literal", literal: { kind: "int", digits } };
  };
  return { ...node, kind: "if", condition: call, whenTrue: status("0"), whenFalse: status("1") };
}

function section(title: string, bytes: string): string[] {
  if (bytes === "") return [];
  const lines = shortened(bytesToText(bytes).replace(/\n$/, "").split("\n"));
  return [title, ...lines.map((line) => `  ${visible(line)}`)];
}

function failed(run: Execution, reasons: readonly string[], showsOutput = true): Verdict {
  const output = showsOutput ? section("it printed:", run.output) : [];
  const details = [...reasons, ...output, ...section("on standard error:", run.errorOutput)];
  return { kind: "failed", details };
}

async function judge(
  { typed, program }: Compiled,
  events: EventScript,
  args: TestArguments,
  verdictOn: (run: Execution) => Verdict,
): Promise<Verdict> {
  const run = await execute(program, { ...events, seed: chooseSeed(args.seed, events) }, args);
  if (run.error) return failed(run, formatRuntimeError(run.error).split("\n").map(visible));
  const difference = args.diff ? await compareRuns(typed, program, run.replay, args) : undefined;
  return difference ? { kind: "differs", details: difference.split("\n") } : verdictOn(run);
}

export function judgeTest(
  checked: CheckedSources,
  test: Test,
  args: TestArguments,
): Promise<Verdict> {
  const { typed, program } = compile(checked, args, mainOf(test));
  const { file, line, column } = test.call.span;
  const reason = visible(`${file}:${line}:${column}: \`${test.name}\` gave false`);
  return judge({ typed, program: withLinkage(program, args) }, NO_EVENTS, args, (run) =>
    run.status === 0 ? { kind: "passed" } : failed(run, [reason]),
  );
}

function eventsOf({ script, input }: Case, program: Program): EventScript {
  if (script !== undefined) return readScript(script, program);
  if (input === undefined) return NO_EVENTS;
  return scriptOfInput(Buffer.from(disk.read(input)).toString("latin1"), inputUseOf(program));
}

export function judgeCase(compiled: Compiled, each: Case, args: TestArguments): Promise<Verdict> {
  const program = withLinkage(compiled.program, { ...args, events: each.script });
  const { expected } = each;
  return judge({ ...compiled, program }, eventsOf(each, program), args, (run) => {
    const exists = disk.identityOf(expected) !== undefined;
    const details = differenceOf(Buffer.from(exists ? disk.read(expected) : []), run.output);
    if (exists && details.length === 0) return { kind: "passed" };
    if (args.update) {
      checkOutputs({ "--update": expected }, [each.script ?? each.input ?? []].flat());
      writeOutput(expected, Buffer.from(run.output, "latin1"));
      return { kind: "updated", details };
    }
    if (!exists) return failed(run, [`there is no ${visible(expected)}; --update writes it`]);
    const heading = `the output (+) differs from ${visible(expected)} (-); --update accepts it`;
    return failed(run, [heading, ...details], false);
  });
}
