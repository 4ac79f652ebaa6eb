import { once } from "node:events";
import { EXIT_STATUS } from "../../host/failure.js";
import { canEnlargeStack, restartWithLargeStack } from "../../host/stack.js";
import { defineCommand } from "../command.js";
import { PROGRAM_OPTIONS } from "../options.js";

export const dapCommand = defineCommand({
  usage: "dap",
  summary: "Debug in an editor, by the Debug Adapter Protocol",
  examples: [["$0 dap", "Talk on standard input and output; the editor names the program"]],
  options: (parser) =>
    parser.options({
      I: PROGRAM_OPTIONS.I,
      "overwrite-stdpath": PROGRAM_OPTIONS["overwrite-stdpath"],
    }),
  async execute(args) {
    // A restart after an overflow would be too late: the messages read so far would be lost.
    if (canEnlargeStack()) return restartWithLargeStack();
    const { Session } = await import("../../dap/session.js");
    const session = new Session({
      included: args.I ?? [],
      replacementLibrary: args["overwrite-stdpath"],
    });
    session.start(process.stdin, process.stdout);
    await once(process.stdin, "end");
    // This also ends a program that is still running.
    session.shutdown();
    return EXIT_STATUS.success;
  },
});
