import { defineCommand } from "../command.js";
import { EVENT_OPTIONS, GROUP, IR_OPTIONS, textOption, withProgram } from "../options.js";

const OUTPUT = textOption(GROUP.result, "The page to write, or - to print it; else FILE.html");

export const viewCommand = defineCommand({
  usage: "view <files..>",
  summary: "Write a page that replays a run or a trace, or compares two traces",
  examples: [
    ["$0 view app.rizz --events bug.events -o app.html", "Replay a script"],
    ["$0 view app.rizz < input.txt", "Replay these lines, in app.html"],
    ["$0 view run.jsonl app.rizz", "Show a --trace file beside its source"],
    ["$0 view sim.jsonl native.jsonl -o diff.html", "Open at the first difference"],
  ],
  options: (parser) =>
    withProgram(parser)
      .describe("files", "The source files of one program, one or two traces, or both")
      .options({ output: { ...OUTPUT, alias: "o" }, ...IR_OPTIONS, ...EVENT_OPTIONS }),
  async execute(args) {
    const { view } = await import("../view/index.js");
    return view(args);
  },
});
