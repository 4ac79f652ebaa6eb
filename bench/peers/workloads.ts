/** Finding and choosing the programs of a suite. */
import { join } from "node:path";
import { packageRoot } from "../../cbackend/package-root.js";

export function benchPath(...parts: string[]): string {
  return join(packageRoot(), "bench", ...parts);
}

/** All of them, or those that `BENCH_ONLY` names with commas between. */
export function chosenWorkloads<T extends { readonly name: string }>(all: readonly T[]): T[] {
  const wanted = process.env.BENCH_ONLY?.split(",").filter(Boolean) ?? [];
  const names = all.map(({ name }) => name);
  const unknown = wanted.find((name) => !names.includes(name));
  if (unknown) throw new Error(`BENCH_ONLY names ${unknown}; this suite has ${names.join(", ")}`);
  return all.filter(({ name }) => wanted.length === 0 || wanted.includes(name));
}
