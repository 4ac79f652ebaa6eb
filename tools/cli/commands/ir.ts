import type { InferredOptionTypes } from "yargs";
import { defineCommand } from "../command.js";
import { EXIT_STATUS } from "../../host/failure.js";
import { GROUP, textOption, withProgram, type ProgramArguments } from "../options.js";
import { print } from "../../host/print.js";

const OPTIONS = {
  stage: textOption(GROUP.result, "Print the program after this stage; else the last"),
  all: {
    type: "boolean",
    group: GROUP.result,
    describe: "Print the whole program, as a .rcir file",
  },
} as const;

type IrArguments = ProgramArguments & InferredOptionTypes<typeof OPTIONS>;

async function printIr(args: IrArguments): Promise<number> {
  const { STAGE_NAMES, printStage } = await import("../../../src/pipeline.js");
  const { requireKnownName, throughPipeline } = await import("../compile.js");
  const { TREE_STAGES } = await import("../trees.js");

  const stage = args.stage ?? STAGE_NAMES[STAGE_NAMES.length - 1];
  requireKnownName("stage", stage, [...TREE_STAGES.keys(), ...STAGE_NAMES]);
  const all = args.all ?? false;
  const text =
    TREE_STAGES.get(stage)?.(args, all) ??
    throughPipeline(args, (typed, options) => printStage(typed, options, stage, all));
  print(`${text.trimEnd()}\n`);
  return EXIT_STATUS.success;
}

export const irCommand = defineCommand({
  usage: "ir <files..>",
  summary: "Print a stage of the pipeline",
  examples: [
    ["$0 ir app.rizz", "Show every inc, dec and reuse that will run"],
    ["$0 ir app.rizz -O0 --all", "Show the unoptimised program, library included"],
    ["$0 ir app.rizz --stage typed", "Show the tree, with the type of each part"],
  ],
  options: (parser) => withProgram(parser).options(OPTIONS),
  execute: printIr,
});
