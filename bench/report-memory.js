/** Preloaded into a Node process, it prints the peak resident memory in KiB at exit. */
import { writeSync } from "node:fs";

process.on("exit", () => writeSync(1, `${process.resourceUsage().maxRSS}\n`));
