import { defineCommand } from "../command.js";
import { GROUP, textOption } from "../options.js";

const OUTPUT = textOption(GROUP.result, "Write the page into this folder, and serve nothing");
const PORT = textOption(GROUP.result, "The port to serve on; else any that is free");

export const playgroundCommand = defineCommand({
  usage: "playground",
  summary: "Serve a page on which to write, run and inspect programs",
  examples: [
    ["$0 playground", "Serve it on the loopback address, and print the link"],
    ["$0 playground -o site", "Write site/index.html, which needs no server"],
  ],
  options: (parser) =>
    parser.options({ output: { ...OUTPUT, alias: "o" }, port: PORT }).conflicts("output", "port"),
  async execute(args) {
    const { playground } = await import("../playground/index.js");
    return playground(args);
  },
});
