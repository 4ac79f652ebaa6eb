/** Ends a test run by saying which tests this system could not run. */
import { execa } from "execa";
import { findCompiler } from "../cbackend/index.js";
import { findChromium } from "../tools/view/testing.js";

const RULE = "!".repeat(80);

async function skippedTests(): Promise<string | undefined> {
  if (!(await findCompiler())) {
    return "no C compiler was found, so every test of native code was SKIPPED.";
  }
  const valgrind = await execa("valgrind", ["--version"], { reject: false });
  return valgrind.failed ? "Valgrind was not found, so its tests were SKIPPED." : undefined;
}

export async function teardown(): Promise<void> {
  const noBrowser = "Chromium was not found, so the tests of the viewer's page were SKIPPED.";
  for (const skipped of [await skippedTests(), findChromium() ? undefined : noBrowser]) {
    if (skipped) console.warn(`${RULE}\nNot everything was tested: ${skipped}\n${RULE}`);
  }
}
