/** Finds the name that a misspelt one was meant to be. */

const LONGEST_COMPARED = 64;

/** Of equally near candidates the first wins. */
export function nearestName(name: string, candidates: Iterable<string>): string | undefined {
  if (name.length > LONGEST_COMPARED) return undefined;
  const wanted = name.toLowerCase();
  let nearest: string | undefined;
  let tolerance = Math.min(3, Math.floor(name.length / 3));
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) > tolerance) continue;
    const distance = editDistance(wanted, candidate.toLowerCase());
    if (distance > tolerance) continue;
    nearest = candidate;
    tolerance = distance - 1;
  }
  return nearest;
}

/** Insertions, deletions, replacements and swaps of neighbours each count one. */
function editDistance(from: string, to: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: to.length + 1 }, (_, column) => column);
  for (let row = 1; row <= from.length; row++) {
    const current = [row];
    for (let column = 1; column <= to.length; column++) {
      const replaced = previous[column - 1] + (from[row - 1] === to[column - 1] ? 0 : 1);
      const isSwap =
        row > 1 &&
        column > 1 &&
        from[row - 1] === to[column - 2] &&
        from[row - 2] === to[column - 1];
      const swapped = isSwap ? older[column - 2] + 1 : Infinity;
      current.push(Math.min(replaced, swapped, previous[column] + 1, current[column - 1] + 1));
    }
    older = previous;
    previous = current;
  }
  return previous[to.length];
}
