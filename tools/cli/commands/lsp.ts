import type { InferredOptionTypes } from "yargs";
import { defineCommand } from "../command.js";
import { PROGRAM_OPTIONS } from "../options.js";
import { canEnlargeStack, restartWithLargeStack } from "../../host/stack.js";

const OPTIONS = {
  I: { ...PROGRAM_OPTIONS.I, describe: "Add this file, or this folder's files, to each program" },
  "overwrite-stdpath": PROGRAM_OPTIONS["overwrite-stdpath"],
  stdio: { type: "boolean", describe: "Talk on standard input and output, as it always does" },
  // Some editors add it, and the protocol library reads it for itself.
  clientProcessId: { type: "number", hidden: true },
} as const;

type LspArguments = InferredOptionTypes<typeof OPTIONS>;

async function lsp(args: LspArguments): Promise<number> {
  const options = { included: args.I ?? [], replacementLibrary: args["overwrite-stdpath"] };
  const { isMainThread } = await import("node:worker_threads");
  if (!isMainThread) {
    return (await import("../../lsp/node/explainer.js")).serveExplanations(options);
  }
  // A restart after an overflow would be too late: the messages read so far would be lost.
  if (canEnlargeStack()) return restartWithLargeStack();
  return (await import("../../lsp/node/server.js")).runServer(options);
}

export const lspCommand = defineCommand({
  usage: "lsp",
  summary: "Serve an editor, by the Language Server Protocol",
  examples: [
    ["$0 lsp", "Treat each file as a program of its own"],
    ["$0 lsp -I src", "Treat the files of a folder as one program"],
  ],
  options: (parser) => parser.options(OPTIONS),
  execute: lsp,
});
