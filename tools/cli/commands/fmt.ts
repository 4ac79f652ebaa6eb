import { defineCommand } from "../command.js";
import { GROUP } from "../options.js";

export const fmtCommand = defineCommand({
  usage: "fmt <files..>",
  summary: "Rewrite source files in the standard layout",
  examples: [
    ["$0 fmt app.rizz", "Format in place"],
    ["$0 fmt --check .", "List the files below this folder that would change"],
  ],
  options: (parser) =>
    parser
      .positional("files", {
        describe: "Source files, and folders to search for them",
        type: "string",
        array: true,
        demandOption: true,
        default: undefined,
      })
      .option("check", {
        type: "boolean",
        group: GROUP.result,
        describe: "Write nothing; list the files that would change, and fail if there are any",
      }),
  async execute({ files, check }) {
    const { formatFiles } = await import("../../format/files.js");
    return formatFiles(files, check ?? false);
  },
});
