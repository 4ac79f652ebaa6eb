/** Implements `rizzo.d.ts`, which documents it. */
import { buildExecutable, emitStandaloneC, findCompiler } from "../../cbackend/index.js";
import { buildShipped, compareAll, describeComparison } from "../../verify/compare/index.js";
import { observeWorld } from "../../verify/compare/observed-world.js";
import { runMachine, type Outcome } from "../../interp/run.js";
import type { Diagnostic } from "../../src/support/diagnostics/diagnostic.js";
import { renderDiagnostic } from "../../src/support/diagnostics/render.js";
import type { SourceFile } from "../../src/support/source.js";
import { bytesToText } from "../../src/support/values/bytes.js";
import { storeOf } from "../../src/types/modules/finder.js";
import { Driver } from "../driver/driver.js";
import { Rejection } from "../driver/errors.js";
import { listDiagnostics } from "../driver/listing.js";
import { programOfSource, type LoadedProgram } from "../driver/program.js";
import { describeMissingCompiler } from "../host/compiler.js";
import { installed } from "../host/installation.js";
import { machineMemoryBudget } from "../host/limits.js";
import { withResults } from "../world/results.js";
import { compileOptionsOf, fileOf, scriptOf, sourcesOf } from "./options.js";
import type * as Api from "./rizzo.js";

type Compiled = Required<LoadedProgram>;

/** A caller holds only the key, so the IR stays free to change. */
const compiled = new WeakMap<Api.Program, Compiled>();

const driver = new Driver(installed());

function handleFor(contents: Compiled): Api.Program {
  const handle = {} as Api.Program;
  compiled.set(handle, contents);
  return handle;
}

function contentsOf(handle: Api.Program): Compiled {
  const contents = compiled.get(handle);
  if (!contents) throw new TypeError("this is not the `program` of a successful `compile`");
  return contents;
}

function publish(
  diagnostics: readonly Diagnostic[],
  sources: readonly SourceFile[],
): Api.Diagnostic[] {
  return listDiagnostics({ diagnostics, sources }).map((listed, index) => ({
    ...listed,
    text: renderDiagnostic(diagnostics[index], sources),
  }));
}

function runOf({ status, error, counters }: Outcome, outputBytes: string): Api.Run {
  const run = { output: bytesToText(outputBytes), status, counters };
  if (!error) return run;
  const { file, line, column } = error.place;
  return { ...run, error: { file, line, column, message: error.message } };
}

export const compile: typeof Api.compile = (given, options = {}) => {
  const compileOptions = compileOptionsOf(options);
  const sources = sourcesOf(given);
  const modules = driver.finderIn(storeOf(sources));
  const checked = driver.check(sources.map(fileOf), { needsEntry: true, modules });
  const diagnostics = publish(checked.diagnostics, checked.sources);
  if (!checked.program) return { program: undefined, diagnostics };
  try {
    return { program: handleFor(programOfSource(checked, compileOptions)), diagnostics };
  } catch (error) {
    if (!(error instanceof Rejection)) throw error;
    return { diagnostics: [...diagnostics, ...publish(error.diagnostics, checked.sources)] };
  }
};

export const simulate: typeof Api.simulate = async (handle, options = {}) => {
  const { program } = contentsOf(handle);
  const script = await withResults(program, scriptOf(options, program));
  const { world, written } = observeWorld(script, program);
  const outcome = await runMachine(program, world, { memoryBudget: machineMemoryBudget() });
  return runOf(outcome, written().output);
};

export const emitC: typeof Api.emitC = (handle) =>
  emitStandaloneC(contentsOf(handle).program, { fullEffort: true });

export const compare: typeof Api.compare = async (handle, options = {}) => {
  const { typed, program } = contentsOf(handle);
  const script = scriptOf(options, program);
  const { cc, sanitize } = options;
  const compiler = await findCompiler(cc);
  if (!compiler) throw new Error(describeMissingCompiler(cc));
  const nativeOptions = { counters: true, trace: true, sanitize };
  const executable = await buildExecutable(program, nativeOptions, compiler);
  const shipped = await buildShipped(program, (plain) => buildExecutable(program, plain, compiler));
  const memoryBudget = machineMemoryBudget();
  const inputs = { typed, program, executable, shipped, script, memoryBudget };
  const comparison = await compareAll(inputs);
  const report = describeComparison(comparison);
  return comparison.kind === "agreement"
    ? { agree: true, report, run: runOf(comparison.run, comparison.run.output) }
    : { agree: false, report, step: comparison.moment.step };
};
