import { defineCommand } from "../command.js";
import { EXIT_STATUS } from "../../host/failure.js";
import { EVENT_OPTIONS, IR_OPTIONS, withProgram } from "../options.js";

const { events, seed } = EVENT_OPTIONS;

export const debugCommand = defineCommand({
  usage: "debug <files..>",
  summary: "Step through the simulator, forwards and backwards",
  examples: [
    ["$0 debug app.rizz -O0", "Start at a prompt, where `send` gives events"],
    ["$0 debug app.rizz --events bug.events", "Replay a recording"],
    ["$0 debug app.rcir --unchecked < commands", "Run edited IR, with commands from a file"],
  ],
  options: (parser) => withProgram(parser).options({ events, seed, ...IR_OPTIONS }),
  async execute(args) {
    const { debugInTerminal } = await import("../debug-terminal.js");
    const { loadProgram } = await import("../load.js");
    const { readScript } = await import("../script.js");

    const { program, sources, typed } = loadProgram(args);
    const script = args.events === undefined ? undefined : readScript(args.events, program);
    const definitions = (typed?.definitions ?? [])
      .filter(({ value }) => value.kind === "lambda")
      .map(({ binder, value }) => ({ name: binder.name, span: value.span }));
    const isLast = ({ path }: { path: string }): number => Number(path === args.files.at(-1));
    const lastFirst = sources.toSorted((left, right) => isLast(right) - isLast(left));
    await debugInTerminal({ program, sources: lastFirst, definitions }, script, args);
    return EXIT_STATUS.success;
  },
});
