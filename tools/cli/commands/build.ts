import { readFileSync } from "node:fs";
import { parse } from "node:path";
import type { InferredOptionTypes } from "yargs";
import { targetOf } from "../../../cbackend/targets/table.js";
import { defineCommand } from "../command.js";
import { EXIT_STATUS, usageFailure } from "../../host/failure.js";
import * as shared from "../options.js";
import { STANDARD_OUTPUT, writeExecutable, writeOutput } from "../../host/outputs.js";
import { print } from "../../host/print.js";

const OPTIONS = {
  output: {
    ...shared.textOption(shared.GROUP.result, "The file to write; else named after the source"),
    alias: "o",
  },
  "emit-c": {
    type: "boolean",
    group: shared.GROUP.result,
    describe: "Write one self-contained C11 file; -o - prints it",
  },
  library: {
    type: "boolean",
    group: shared.GROUP.result,
    describe: "Write NAME.c and NAME.h, for a host that owns the loop and the memory",
  },
  recordable: {
    type: "boolean",
    group: shared.GROUP.result,
    describe: "Let the library's host take a recording",
  },
  ...shared.IR_OPTIONS,
  ...shared.MEASURE_OPTIONS,
  ...shared.REPORT_OPTIONS,
  ...shared.NATIVE_OPTIONS,
} as const;

type BuildArguments = shared.ProgramArguments & InferredOptionTypes<typeof OPTIONS>;

/** Gives nothing for standard output. */
function outputPathOf(args: BuildArguments): string | undefined {
  if (args.output === STANDARD_OUTPUT) {
    if (args["emit-c"]) return undefined;
    throw usageFailure("an executable cannot go to standard output", "add --emit-c to print C");
  }
  const { name } = parse(args.files.findLast((path) => !path.endsWith(".c")) ?? "");
  return args.output ?? name + (args["emit-c"] ? ".c" : targetOf(args).extension);
}

async function build(args: BuildArguments): Promise<number> {
  if (args.library) return (await import("./library.js")).buildLibrary(args);
  if (args.recordable) {
    throw usageFailure("--recordable is for a library", "every executable takes --record");
  }
  const { loadProgram } = await import("../load.js");
  const { emitC, missingCompiler, nativeOptionsOf, startNative } = await import("../native.js");

  const output = outputPathOf(args);
  const options = {
    ...nativeOptionsOf(args),
    fullEffort: args["full-effort"] ?? true,
    statsPath: args.stats,
    tracePath: args.trace,
  };
  const finishBuild = args["emit-c"] ? undefined : await startNative(args, options);
  const { program } = loadProgram({ ...args, output });
  if (output === undefined) {
    print(emitC(program, options));
  } else if (args["emit-c"]) {
    writeOutput(output, emitC(program, options));
  } else {
    if (!finishBuild) throw missingCompiler(args);
    writeExecutable(output, readFileSync(await finishBuild(program)));
  }
  return EXIT_STATUS.success;
}

export const buildCommand = defineCommand({
  usage: "build <files..>",
  summary: "Write an executable, one C file, or a library",
  examples: [
    ["$0 build app.rizz", "Write ./app, which takes --events, --record and --seed"],
    ["$0 build app.rizz --emit-c -o app.c", "Write C that compiles on its own"],
    ["$0 build app.rizz --library -o out/app", "Write out/app.c and out/app.h, for a C host"],
    ["$0 build app.rizz --target wasm32 --library", "Write app.js, app.d.ts and app.wasm"],
  ],
  options: (parser) => shared.withProgram(parser).options(OPTIONS),
  execute: build,
});
