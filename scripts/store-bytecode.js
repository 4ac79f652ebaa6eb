/** Runs the bundle as the `rizzo` command, and stores the bytecode of all that the run used. */
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { BUNDLE_URL, bytecodeUrlOf, runBundle } from "../bin/load-bundle.js";

const source = readFileSync(BUNDLE_URL, "utf8");
const script = runBundle(source);

process.on("exit", () => {
  const path = fileURLToPath(bytecodeUrlOf(source));
  const draft = `${path}.${process.pid}.tmp`;
  writeFileSync(draft, script.createCachedData());
  renameSync(draft, path);
});
