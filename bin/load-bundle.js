/**
 * Runs the bundle from V8's stored bytecode, which spares each start the parsing and compiling.
 * V8 refuses bytecode of another Node, and then compiles the source as usual.
 */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { Script } from "node:vm";

export const BUNDLE_URL = new URL("../dist/rizzo.js", import.meta.url);

/**
 * V8 cannot tell whether bytecode is of this source, so the source's first line names its own.
 * @param {string} source
 * @returns {URL}
 */
export function bytecodeUrlOf(source) {
  return new URL(source.slice("// ".length, source.indexOf("\n")), BUNDLE_URL);
}

/**
 * @param {URL} url
 * @returns {Buffer | undefined}
 */
function readIfThere(url) {
  try {
    return readFileSync(url);
  } catch {
    return undefined;
  }
}

/**
 * Starts the command. The source is one function of `require` and its own URL.
 * @param {string} source
 * @returns {Script}
 */
export function runBundle(source) {
  const cachedData = readIfThere(bytecodeUrlOf(source));
  const script = new Script(source, { filename: fileURLToPath(BUNDLE_URL), cachedData });
  script.runInThisContext()(createRequire(BUNDLE_URL), BUNDLE_URL.href);
  return script;
}
