/** `npm run bench -- [SUITE…]` */
import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import yargs from "yargs";
import { formatTable, type Suite } from "./suite.js";
import { backEndsSuite } from "./suites/back-ends.js";
import { editorSuite } from "./suites/editor.js";
import { debuggerSuite } from "./suites/debugger.js";
import { effortsSuite } from "./suites/efforts.js";
import { functionalSuite } from "./suites/functional.js";
import { httpSuite } from "./suites/http.js";
import { cellSizesSuite, memoryModesSuite } from "./suites/memory-modes.js";
import { numericSuite } from "./suites/numeric.js";
import { scalingSuite } from "./suites/scaling.js";
import { signalInstructionsSuite } from "./suites/signal-instructions.js";
import { signalMemorySuite } from "./suites/signal-memory.js";
import { signalsSuite } from "./suites/signals.js";
import { startUpSuite } from "./suites/start-up.js";
import { stepLatencySuite } from "./suites/step-latency.js";
import { textSuite } from "./suites/text.js";
import { viewerSuite } from "./suites/viewer.js";

const SUITES: readonly Suite[] = [
  backEndsSuite,
  startUpSuite,
  scalingSuite,
  functionalSuite,
  effortsSuite,
  signalsSuite,
  signalInstructionsSuite,
  signalMemorySuite,
  textSuite,
  numericSuite,
  stepLatencySuite,
  httpSuite,
  memoryModesSuite,
  cellSizesSuite,
  debuggerSuite,
  viewerSuite,
  editorSuite,
];

function chosenSuites(): readonly Suite[] {
  const { suites } = yargs(process.argv.slice(2))
    .scriptName("npm run bench --")
    .command("$0 [suites..]", "Run these suites, or all")
    .positional("suites", { type: "string", array: true, choices: SUITES.map(({ name }) => name) })
    .version(false)
    .strict()
    .parseSync();
  return suites?.length ? SUITES.filter(({ name }) => suites.includes(name)) : SUITES;
}

async function runSuite(suite: Suite): Promise<void> {
  console.log(`\n## ${suite.name}\n\n${suite.summary}\n`);
  const scratch = mkdtempSync(join(tmpdir(), "rizzo-bench-"));
  try {
    console.log(formatTable(await suite.measure(scratch)));
  } catch (error) {
    console.error(error instanceof Error ? error.message : error);
    process.exitCode = 1;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

const suites = chosenSuites();
console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.version}`);
for (const suite of suites) await runSuite(suite);
