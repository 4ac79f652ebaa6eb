/**
 * Compiles the wrappers and the user's C files. Each is known to the cache by what the preprocessor
 * makes of it, so a change in any header that it reaches is noticed.
 */
import { readFile, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { featuresOf, type Outside } from "../../src/ir/outside.js";
import { type Cache, hashOf } from "../driver/cache.js";
import { type Compiler, runCompiler } from "../driver/compiler.js";
import { foreignFlags } from "../driver/flags.js";
import type { NativeOptions } from "../options.js";
import { wrapperText } from "../units.js";
import { fileFailure, wrapperFailure } from "./complaints.js";

interface Tools {
  readonly cache: Cache;
  readonly compiler: Compiler;
  readonly options: NativeOptions;
}

async function objectOf(
  { cache, compiler, options }: Tools,
  source: string,
  failureOf: (log: string) => Error,
): Promise<string> {
  const flags = foreignFlags(options);
  const run = async (step: string, output: string, scratch: string): Promise<void> => {
    const args = [...flags, step, "-x", "c", source, "-o", output];
    const { succeeded, log } = await runCompiler(compiler, args, scratch);
    if (!succeeded) throw failureOf(log);
  };
  const expanded = await cache.withScratch(async (scratch) => {
    await run("-E", join(scratch, "expanded"), scratch);
    return hashOf(await readFile(join(scratch, "expanded")));
  });
  const key = hashOf(JSON.stringify([compiler.identity, flags, expanded]));
  return cache.obtain(`foreign-${key}`, (path, scratch) => run("-c", path, scratch));
}

/** The linker's arguments for a program's C: objects, whose paths hold their keys, and libraries. */
export async function foreignInputs(outside: Outside, tools: Tools): Promise<string[]> {
  const inputs: string[] = [];
  if (featuresOf(outside).includes("foreign")) {
    const text = wrapperText(outside, tools.options);
    // The preprocessor's output names the file, so its path must be the same each time.
    const source = await tools.cache.obtain(`wrappers-${hashOf(text)}`, (path) =>
      writeFile(path, text),
    );
    inputs.push(await objectOf(tools, source, (log) => wrapperFailure(log, outside)));
  }
  const { linkage } = outside;
  if (linkage === undefined || linkage.isReplay) return inputs;
  for (const file of linkage.files) {
    inputs.push(await objectOf(tools, resolve(file), (log) => fileFailure(log, file)));
  }
  return [...inputs, ...linkage.libraries.map((name) => `-l${name}`)];
}
