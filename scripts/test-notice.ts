/** Ends a test run by saying which tests this system could not run. */
import { execa } from "execa";
import { findCompiler } from "../cbackend/index.js";
import { TARGET_NAMES } from "../cbackend/targets/table.js";
import { missingToolOf } from "../golden/targets/testing.js";
import { findChromium } from "../tools/view/testing.js";

const RULE = "!".repeat(80);

async function skippedTests(): Promise<string | undefined> {
  if (!(await findCompiler())) {
    return "no C compiler was found, so every test of native code was SKIPPED.";
  }
  const valgrind = await execa("valgrind", ["--version"], { reject: false });
  return valgrind.failed ? "Valgrind was not found, so its tests were SKIPPED." : undefined;
}

/** No quick test needs a target's tools, so this is what the slower ones would skip. */
async function skippedTargets(): Promise<string[]> {
  const targets = TARGET_NAMES.filter((name) => name !== "native");
  const missing = await Promise.all(targets.map(missingToolOf));
  return missing.flatMap((tool) =>
    tool ? [`${tool.message}, so the tests that run on it are SKIPPED; ${tool.hint}.`] : [],
  );
}

export async function teardown(): Promise<void> {
  const noBrowser = "Chromium was not found, so the tests of the viewer's page were SKIPPED.";
  const browser = findChromium() ? undefined : noBrowser;
  for (const skipped of [await skippedTests(), browser, ...(await skippedTargets())]) {
    if (skipped) console.warn(`${RULE}\nNot everything was tested: ${skipped}\n${RULE}`);
  }
  console.log("The goldens run on the other targets with `npm run test:targets`, not here.");
}
