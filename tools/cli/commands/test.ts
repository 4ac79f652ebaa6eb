import { canEnlargeStack, restartWithLargeStack } from "../../host/stack.js";
import { defineCommand } from "../command.js";
import { withTestOptions } from "../test/options.js";

export const testCommand = defineCommand({
  usage: "test [files..]",
  summary: "Run @test functions, and scripts against their .out files",
  examples: [
    ["$0 test", "Run every test in this folder and below"],
    ["$0 test --update", "Accept what the programs print now"],
    ["$0 test parser.rizz --watch", "Run one file's tests after each save"],
    ["$0 test --diff", "Also compare native code with the simulator"],
  ],
  options: withTestOptions,
  async execute(args) {
    if (args.watch) return (await import("../watch/index.js")).watchTests(args);
    // A restart that waited for the stack to run out would run the earlier tests twice.
    if (canEnlargeStack()) return restartWithLargeStack();
    return (await import("../test/index.js")).runTests(args);
  },
});
