/** What the versions for the JavaScript libraries share: `node VERSION GRAPH < LINES`. */
import { readFileSync } from "node:fs";

export type GraphName = "chain" | "diamond" | "sparse" | "churn" | "stateful";

/**
 * In Rizzo the lines are a signal, with a counter and two filters behind it. With `--whole` a
 * library builds that part too, from effects: a computed filter would make it mark all behind the
 * filter on every line. Otherwise its handler counts and filters by hand, which costs it less.
 */
export const LINES_ARE_A_SIGNAL = process.argv.includes("--whole");

export function chosenGraph<T>(graphs: Readonly<Record<GraphName, T>>): T {
  const chosen = Object.entries(graphs).find(([name]) => name === process.argv[2]);
  if (!chosen) throw new Error(`name one of the graphs: ${Object.keys(graphs).join(", ")}`);
  return chosen[1];
}

/** Reads the input in one piece, so that Node's streams are no part of the cost of a line. */
export function forEachLine(action: (line: string) => void): void {
  const input = readFileSync(0, "latin1");
  let start = 0;
  for (let end = input.indexOf("\n"); end >= 0; end = input.indexOf("\n", start)) {
    action(input.slice(start, end));
    start = end + 1;
  }
}
