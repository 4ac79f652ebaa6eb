/** `npm run test:disabled`: the goldens on the simulator, with each optimisation off in turn. */
import { findCases, sampleOf, type GoldenCase } from "../verify/testing/cases.js";
import { simulate } from "../verify/testing/runs.js";
import { canEnlargeStack, restartWithLargeStack } from "../tools/host/stack.js";
import { printProgram } from "../src/ir/print.js";
import { OPTIMISATION_NAMES, compilerOf } from "../src/pipeline.js";
import { assertPasses } from "../golden/verdict.js";
import { typedProgram } from "../src/types/testing.js";

/** The optimisations without which the case goes wrong. `npm test` runs it with all of them. */
async function failuresOf(golden: GoldenCase): Promise<string[]> {
  const compile = compilerOf(typedProgram(golden.source.text, golden.source.path));
  const seen = new Set([
    printProgram(compile({ level: 2, disabled: golden.disabled, check: true })),
  ]);
  const failures: string[] = [];
  for (const name of OPTIMISATION_NAMES) {
    const program = compile({ level: 2, disabled: [...golden.disabled, name], check: true });
    const text = printProgram(program);
    if (seen.has(text)) continue;
    seen.add(text);
    const run = await simulate(program, golden.script(program));
    try {
      assertPasses(golden, run);
    } catch {
      failures.push(name);
    }
  }
  return failures;
}

async function main(): Promise<number> {
  const cases = sampleOf(findCases().filter((golden) => golden.rejectedAtLine === undefined));
  let passed = 0;
  for (const golden of cases) {
    const failures = await failuresOf(golden).catch((error: unknown) => [String(error)]);
    if (failures.length === 0) passed++;
    else console.error(`${golden.name} fails without: ${failures.join(", ")}`);
  }
  console.log(`${passed} of ${cases.length} goldens pass with each optimisation off in turn.`);
  return passed === cases.length ? 0 : 1;
}

process.exitCode = await (canEnlargeStack() ? restartWithLargeStack() : main());
