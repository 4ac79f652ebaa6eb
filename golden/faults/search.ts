/** Fuzzes until a net catches something. */
import { findCompiler } from "../../cbackend/index.js";
import type { CheckedLibrary } from "../../src/types/check.js";
import type { Configuration } from "../../verify/fuzz/configurations.js";
import type { Finding } from "../../verify/fuzz/finding.js";
import { tryCase } from "../../verify/fuzz/trial.js";
import { generateCase, type Focus } from "../../verify/generator/index.js";

export interface Search {
  readonly firstSeed: number;
  readonly lastSeed: number;
  readonly configuration: Configuration;
  readonly focus?: Focus;
  readonly check: boolean;
  readonly native: boolean;
}

export interface Catch {
  readonly seed: number;
  readonly finding: Finding;
}

export async function runSearch(search: Search, library: CheckedLibrary): Promise<Catch | null> {
  const { configuration, focus, check } = search;
  const compiler = search.native ? await findCompiler() : undefined;
  if (search.native && !compiler) throw new Error("faults in the C runtime need a C compiler");
  const setup = {
    library,
    configurations: [configuration],
    check,
    native: compiler && { compiler },
  };
  for (let seed = search.firstSeed; seed <= search.lastSeed; seed++) {
    const verdict = await tryCase(generateCase(seed, library, { focus, modules: true }), setup);
    if (verdict.kind === "failed") return { seed, finding: verdict.finding };
  }
  return null;
}
