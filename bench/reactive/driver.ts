/** What the versions for the JavaScript libraries share: `node VERSION GRAPH < LINES`. */
import { readFileSync } from "node:fs";

export type GraphName = "chain" | "diamond" | "sparse" | "churn" | "stateful";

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
