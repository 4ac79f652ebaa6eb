import { defineCommand } from "../command.js";
import { NATIVE_OPTIONS, withRun } from "../options.js";

export const simCommand = defineCommand({
  usage: "sim <files..>",
  summary: "Run on the reference machine, which checks every count",
  examples: [
    ["$0 sim app.rizz", "Run without a C compiler"],
    ["$0 sim app.rizz -O0 --debug-info", "Print the signal list after each step"],
    ["$0 sim app.rizz --events bug.events", "Replay a recording"],
  ],
  // The native options are taken and ignored, so that `sim` can stand in for `run` on any line.
  options: (parser) =>
    withRun(parser)
      .options(NATIVE_OPTIONS)
      .hide("target")
      .hide("cc")
      .hide("sanitize")
      .hide("full-effort"),
  async execute(args) {
    const { loadProgram } = await import("../load.js");
    const { simulate } = await import("../simulate.js");
    return simulate(loadProgram(args).program, args);
  },
});
