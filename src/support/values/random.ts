/** SplitMix64 (Steele, Lea and Flood), the sequence behind `random_int`. */

/** A seed may be written signed or unsigned, and is taken modulo 2^64. */
export const MIN_SEED = -(2n ** 63n);
export const MAX_SEED = 2n ** 64n - 1n;

export interface Random {
  state: bigint;
}

export function createRandom(seed: bigint): Random {
  return { state: BigInt.asUintN(64, seed) };
}

/** The next value, unsigned. */
export function nextRandom(random: Random): bigint {
  random.state = BigInt.asUintN(64, random.state + 0x9e3779b97f4a7c15n);
  let mixed = random.state;
  mixed = BigInt.asUintN(64, (mixed ^ (mixed >> 30n)) * 0xbf58476d1ce4e5b9n);
  mixed = BigInt.asUintN(64, (mixed ^ (mixed >> 27n)) * 0x94d049bb133111ebn);
  return mixed ^ (mixed >> 31n);
}

/** The next value modulo a positive bound. */
export function randomBelow(random: Random, bound: bigint): bigint {
  return nextRandom(random) % bound;
}
