import { defineCommand } from "../command.js";
import { NATIVE_OPTIONS, withRun, type NativeArguments, type RunArguments } from "../options.js";
import { WATCH_OPTIONS } from "../watch/options.js";

const EXECUTABLE_OPTIONS = ["events", "record", "seed", "stats", "trace"] as const;

function executableArguments(args: RunArguments): string[] {
  return EXECUTABLE_OPTIONS.flatMap((name) => {
    const value = args[name];
    return value === undefined ? [] : [`--${name}`, String(value)];
  });
}

async function run(args: RunArguments & NativeArguments): Promise<number> {
  const { loadProgram } = await import("../load.js");
  const { describeMissingCompiler } = await import("../../host/compiler.js");
  const { missingCompiler, nativeOptionsOf, startNative } = await import("../native.js");
  const { findLauncher, targetOf } = await import("../../../cbackend/index.js");
  const launcher = await findLauncher(args.target);
  const finishBuild = await startNative(args, nativeOptionsOf(args));
  const { program } = loadProgram(args);

  if (!finishBuild) {
    if (targetOf(args).compiler) throw missingCompiler(args);
    const { printNote } = await import("../../host/report.js");
    const { simulate } = await import("../simulate.js");
    printNote(`${describeMissingCompiler(args.cc)}, so this runs on the simulator`);
    return simulate(program, args);
  }

  const { runInForeground } = await import("../../host/foreground.js");
  const { commandLineOf } = await import("../../../cbackend/command-line.js");
  const options = executableArguments(args);
  const line = commandLineOf(program, options, args.arguments);
  const { command, args: words, env } = launcher(await finishBuild(program), line);
  return runInForeground(command, words, { env, options });
}

export const runCommand = defineCommand({
  usage: "run <files..>",
  summary: "Compile to native code and run it",
  examples: [
    ["$0 run app.rizz", "Run on the terminal; the build is cached"],
    ["$0 run app.rizz --record bug.events", "Keep the events, to replay with --events"],
    ["$0 run app.rizz -- one two", "Give the program arguments"],
    ["$0 run app.rizz --watch", "Start again after each save"],
    ["$0 run app.rizz --stats counts.json", "Count allocations, reuses and steps"],
  ],
  options: (parser) => withRun(parser).options({ ...NATIVE_OPTIONS, ...WATCH_OPTIONS }),
  execute: async (args) =>
    args.watch ? (await import("../watch/index.js")).watchRun(args) : run(args),
});
