import { createRandom, randomBelow, type Random } from "../../src/support/values/random.js";

/** Seeded choices: one seed gives one sequence. */
export class Chance {
  private readonly random: Random;

  constructor(seed: number) {
    this.random = createRandom(BigInt(seed));
  }

  /** Both ends are included. */
  between(least: number, most: number): number {
    return least + Number(randomBelow(this.random, BigInt(most - least + 1)));
  }

  percent(likelihood: number): boolean {
    return this.between(1, 100) <= likelihood;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.between(0, items.length - 1)];
  }

  pickIfAny<T>(items: readonly T[]): T | undefined {
    return items.length === 0 ? undefined : this.pick(items);
  }

  /** Weights are whole numbers. */
  weighted<T extends { readonly weight: number }>(items: readonly T[]): T {
    const total = items.reduce((sum, item) => sum + item.weight, 0);
    let left = this.between(1, total);
    for (const item of items) {
      left -= item.weight;
      if (left <= 0) return item;
    }
    throw new Error("there is nothing to choose from");
  }

  several<T>(least: number, most: number, make: (index: number) => T): T[] {
    return Array.from({ length: this.between(least, most) }, (_, index) => make(index));
  }

  shuffled<T>(items: readonly T[]): T[] {
    const left = [...items];
    return items.map(() => left.splice(this.between(0, left.length - 1), 1)[0]);
  }
}
