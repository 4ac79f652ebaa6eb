import type { InferredOptionTypes } from "yargs";
import { isUsers } from "../../../src/support/symbols.js";
import { defineCommand } from "../command.js";
import { EXIT_STATUS, usageFailure } from "../../host/failure.js";
import {
  EVENT_OPTIONS,
  GROUP,
  textOption,
  withProgram,
  type ProgramArguments,
} from "../options.js";
import { print, printError } from "../../host/print.js";

const DEFAULT_TOP = 10;

const OPTIONS = {
  events: { ...EVENT_OPTIONS.events, describe: "Also run on this script, and rank the lines" },
  run: { type: "boolean", group: GROUP.events, describe: "The same, with no events" },
  seed: EVENT_OPTIONS.seed,
  top: textOption(GROUP.result, `How many lines each ranking shows; else ${DEFAULT_TOP}`),
} as const;

type ExplainArguments = ProgramArguments & InferredOptionTypes<typeof OPTIONS>;

function topOf({ top = String(DEFAULT_TOP) }: ExplainArguments): number {
  if (/^[1-9]\d*$/.test(top)) return Number(top);
  throw usageFailure(`--top takes a whole number from 1, not \`${top}\``);
}

function printLines(lines: readonly string[]): void {
  print(`${lines.join("\n")}\n`);
}

async function explain(args: ExplainArguments): Promise<number> {
  const { profileRun } = await import("../../explain/profile/profile.js");
  const { reportProfile } = await import("../../explain/profile/report.js");
  const { explainProgram } = await import("../../explain/index.js");
  const { explainTotality } = await import("../../explain/totality.js");
  const { annotateSource } = await import("../../explain/listing.js");
  const { compileProgram } = await import("../../../src/pipeline.js");
  const { formatRuntimeError } = await import("../../../src/trace/runtime-error.js");
  const { throughPipeline } = await import("../compile.js");
  const { readScript } = await import("../script.js");
  const { withResults } = await import("../../world/results.js");
  const { machineMemoryBudget } = await import("../../host/limits.js");

  const top = topOf(args);
  const runs = args.events !== undefined || args.run;
  const { typed, sources, annotations, program } = throughPipeline(
    args,
    (typed, options, sources) => {
      const annotations = [...explainTotality(typed), ...explainProgram(typed, options)];
      return {
        typed,
        sources,
        annotations,
        program: runs ? compileProgram(typed, options) : undefined,
      };
    },
  );
  const script = args.events === undefined ? { events: [] } : readScript(args.events, program);
  const userFiles = new Set(
    typed.definitions.filter(isUsers).map(({ binder }) => binder.span.file),
  );
  for (const source of sources) {
    if (userFiles.has(source.path)) printLines(annotateSource(source, annotations));
  }
  if (!program) return EXIT_STATUS.success;

  const seed = args.seed ?? script.seed;
  const profile = profileRun(program, {
    script: await withResults(program, { ...script, seed, arguments: args.arguments }),
    userFiles,
    memoryBudget: machineMemoryBudget(),
  });
  printLines(["", ...reportProfile(profile, sources, top)]);
  if (!profile.error) return EXIT_STATUS.success;
  printError(`${formatRuntimeError(profile.error)}\n`);
  return EXIT_STATUS.error;
}

export const explainCommand = defineCommand({
  usage: "explain <files..>",
  summary: "Show ownership, reuse and copies against the source",
  examples: [
    ["$0 explain app.rizz", "Annotate parameters, constructors and calls"],
    [
      "$0 explain app.rizz --events bug.events",
      "Rank the lines that allocate, copy or miss a reuse",
    ],
  ],
  options: (parser) => withProgram(parser).options(OPTIONS),
  execute: explain,
});
