import { defineCommand } from "../command.js";
import { FUZZ_OPTIONS, type FuzzArguments } from "../fuzz/options.js";
import { canEnlargeStack, restartWithLargeStack } from "../../host/stack.js";

export const fuzzCommand = defineCommand<FuzzArguments>({
  usage: "fuzz",
  summary: "Compare the back ends and the source on generated programs",
  examples: [
    ["$0 fuzz --seed 1 --count 1000", "Try the programs of seeds 1 to 1000"],
    ["$0 fuzz --focus reactive --sanitize", "Try signal programs, under ASan"],
    ["$0 fuzz --each-disabled --simulator-only", "Try every optimisation off, without C"],
  ],
  options: (parser) => parser.strict().options(FUZZ_OPTIONS),
  async execute(args) {
    if (canEnlargeStack()) return restartWithLargeStack();
    const { fuzz } = await import("../fuzz/index.js");
    return fuzz(args);
  },
});
