/** `rizzo view`: from a program or from traces to a page. */
import { parse } from "node:path";
import { formatRuntimeError } from "../../../src/trace/runtime-error.js";
import { listProgram, type IndexedListing } from "../../view/listing.js";
import { RunWriter } from "../../view/run-writer.js";
import { EXIT_STATUS, usageFailure } from "../../host/failure.js";
import { requireFile } from "../../driver/file-system.js";
import type { LoadedProgram } from "../../driver/program.js";
import { disk } from "../../host/files.js";
import { loadProgram } from "../load.js";
import type { EventArguments, ProgramArguments } from "../options.js";
import { STANDARD_OUTPUT, checkOutputs, writeOutput } from "../../host/outputs.js";
import { print } from "../../host/print.js";
import { printNote } from "../../host/report.js";
import { machineMemoryBudget } from "../../host/limits.js";
import { withResults } from "../../world/results.js";
import { recordScript, wholeScriptOf } from "../whole-script.js";
import { compress, renderPage } from "./page.js";
import { recordRun } from "../../view/record/record.js";
import { SignalLabels } from "../../view/record/signal-labels.js";
import { isTraceFile, readTraces } from "./traces.js";

export type ViewArguments = ProgramArguments &
  EventArguments & { output?: string; unchecked?: boolean };

const MAX_TRACES = 2;

function compileAndList(args: ViewArguments): IndexedListing & LoadedProgram {
  const loaded = loadProgram(args);
  return { ...loaded, ...listProgram(loaded.program, loaded.sources) };
}

async function pageOfProgram(args: ViewArguments): Promise<string> {
  const { program, sources, typed, listing, lineOfNode } = compileAndList(args);
  const script = await withResults(program, await wholeScriptOf(args, program));
  recordScript(args, program, script);

  const writer = new RunWriter(compress);
  // The recording keeps its own copy of every live cell.
  const memoryBudget = machineMemoryBudget() / 2;
  const labels = typed && new SignalLabels(typed, sources);
  recordRun({ program, script, lineOfNode, labels, memoryBudget }, writer);
  const { run, chunks } = writer.finish(args.files.join(" "));
  if (run.ending?.error) printNote(`the run ends with ${formatRuntimeError(run.ending.error)}`);
  return renderPage({ runs: [run], isFromTraces: false, listing }, [chunks]);
}

/** `args.files` holds only the sources, and may be empty. */
function pageOfTraces(args: ViewArguments, paths: readonly string[]): string {
  if (paths.length > MAX_TRACES) {
    throw usageFailure(`one or two traces can be viewed at once, not ${paths.length}`);
  }
  for (const option of ["events", "seed", "record"] as const) {
    if (args[option] === undefined) continue;
    throw usageFailure(`--${option} is for running a program, but ${paths[0]} is a trace`);
  }
  for (const path of paths) requireFile(disk, path);
  checkOutputs({ "-o": args.output }, paths);

  const listing = args.files.length > 0 ? compileAndList(args).listing : undefined;
  const writers = paths.map(() => new RunWriter(compress));
  const difference = readTraces(paths, writers);
  const written = writers.map((writer, index) => writer.finish(paths[index]));
  const runs = written.map(({ run }) => run);
  const chunks = written.map((each) => each.chunks);
  return renderPage({ runs, isFromTraces: true, listing, difference }, chunks);
}

export async function view(args: ViewArguments): Promise<number> {
  const traces = args.files.filter(isTraceFile);
  const files = args.files.filter((path) => !traces.includes(path));
  const named = args.output ?? `${parse(files.at(-1) ?? traces[0]).name}.html`;
  const output = named === STANDARD_OUTPUT ? undefined : named;
  const sourceArgs = { ...args, files, output };
  const page =
    traces.length > 0 ? pageOfTraces(sourceArgs, traces) : await pageOfProgram(sourceArgs);

  if (output === undefined) print(page);
  else writeOutput(output, page);
  if (args.output === undefined) printNote(`wrote ${named}`);
  return EXIT_STATUS.success;
}
