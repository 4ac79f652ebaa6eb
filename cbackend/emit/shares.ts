/** Splitting the C of many functions evenly between runs of the C compiler. */

/** Less C than this is not worth a run of the compiler of its own. */
const SHORTEST_SHARE = 100_000;
const RUNS_IN_A_SHARE = 24;

/** Neighbours call each other, so they are dealt out in runs, each to the shortest share. */
export function shareOut(texts: readonly string[], most: number): string[] {
  const total = texts.reduce((sum, text) => sum + text.length, 0);
  const count = Math.min(most, Math.ceil(total / SHORTEST_SHARE));
  const runs = [""];
  for (const text of texts) {
    const last = runs.length - 1;
    if (runs[last].length < total / count / RUNS_IN_A_SHARE) runs[last] += text;
    else runs.push(text);
  }
  const shares = Array.from({ length: Math.min(count, runs.length) }, () => "");
  for (const run of runs.sort((left, right) => right.length - left.length)) {
    shares.sort((left, right) => left.length - right.length);
    shares[0] += run;
  }
  return shares;
}
