/** Sums of whole multiples of unknowns, and what follows from inequalities between them. */

/** Over the mathematical integers. `terms` maps an unknown's number to its factor, never 0. */
export interface Linear {
  readonly constant: bigint;
  readonly terms: ReadonlyMap<number, bigint>;
}

/** Past this many inequalities, an elimination gives up and proves nothing. */
const MAX_INEQUALITIES = 400;

export function constant(value: bigint): Linear {
  return { constant: value, terms: new Map() };
}

export function unknown(id: number): Linear {
  return { constant: 0n, terms: new Map([[id, 1n]]) };
}

export function plus(left: Linear, right: Linear, factor = 1n): Linear {
  const terms = new Map(left.terms);
  for (const [id, own] of right.terms) {
    const sum = (terms.get(id) ?? 0n) + own * factor;
    if (sum === 0n) terms.delete(id);
    else terms.set(id, sum);
  }
  return { constant: left.constant + right.constant * factor, terms };
}

export function minus(left: Linear, right: Linear): Linear {
  return plus(left, right, -1n);
}

export function times(sum: Linear, factor: bigint): Linear {
  return plus(constant(0n), sum, factor);
}

export function shifted(sum: Linear, amount: bigint): Linear {
  return { constant: sum.constant + amount, terms: sum.terms };
}

export function constantOf(sum: Linear): bigint | undefined {
  return sum.terms.size === 0 ? sum.constant : undefined;
}

/** The same for two sums that differ only by a constant. */
export function keyOfTerms({ terms }: Linear): string {
  return [...terms].sort(([one], [other]) => one - other).join(" ");
}

function commonDivisor(one: bigint, other: bigint): bigint {
  if (other === 0n) return one < 0n ? -one : one;
  return commonDivisor(other, one % other);
}

/** Rounds, since the unknowns are whole: `2x - 1 >= 0` becomes `x - 1 >= 0`. */
function reduced(sum: Linear): Linear {
  const divisor = [...sum.terms.values()].reduce(commonDivisor, 0n);
  if (divisor <= 1n) return sum;
  const remainder = ((sum.constant % divisor) + divisor) % divisor;
  const terms = new Map([...sum.terms].map(([id, factor]) => [id, factor / divisor]));
  return { constant: (sum.constant - remainder) / divisor, terms };
}

/** Of those that differ only by a constant, the one that says most. */
export function tightest(sums: readonly Linear[]): Linear[] {
  const kept = new Map<string, Linear>();
  for (const sum of sums.map(reduced)) {
    const key = keyOfTerms(sum);
    const other = kept.get(key);
    if (other === undefined || sum.constant < other.constant) kept.set(key, sum);
  }
  return [...kept.values()];
}

/** The unknown whose elimination makes the fewest new inequalities. */
function cheapestUnknown(sums: readonly Linear[]): number | undefined {
  const signs = new Map<number, { positive: number; negative: number }>();
  for (const { terms } of sums) {
    for (const [id, factor] of terms) {
      const count = signs.get(id) ?? { positive: 0, negative: 0 };
      count[factor > 0n ? "positive" : "negative"]++;
      signs.set(id, count);
    }
  }
  let cheapest: number | undefined;
  let least = Infinity;
  for (const [id, { positive, negative }] of signs) {
    if (positive * negative < least) [cheapest, least] = [id, positive * negative];
  }
  return cheapest;
}

/**
 * True only if the sums cannot all be at least 0, by Fourier–Motzkin elimination. False proves
 * nothing.
 */
export function isContradictory(sums: readonly Linear[]): boolean {
  let left = tightest(sums);
  while (left.length <= MAX_INEQUALITIES) {
    if (left.some((sum) => sum.terms.size === 0 && sum.constant < 0n)) return true;
    const id = cheapestUnknown(left);
    if (id === undefined) return false;
    const factorIn = (sum: Linear): bigint => sum.terms.get(id) ?? 0n;
    const uppers = left.filter((sum) => factorIn(sum) < 0n);
    const combined = left
      .filter((sum) => factorIn(sum) > 0n)
      .flatMap((low) => uppers.map((up) => plus(times(low, -factorIn(up)), up, factorIn(low))));
    left = left.filter((sum) => factorIn(sum) === 0n);
    if (combined.length > 0) left = tightest([...left, ...combined]);
  }
  return false;
}
