/**
 * One ceiling on the size of the whole program, in instructions, set once from its size as lowered.
 * Every pass that copies code measures the program against it, so no number of passes or rounds
 * can multiply their allowances.
 */
import { surveyOf } from "../ir/analysis/call-graph.js";
import type { Program } from "../ir/ir.js";

const BASE_SIZE = 12_000;
const GROWTH_FACTOR = 8;

/**
 * How much of the ceiling each kind of copying may fill. Those that can feed themselves stop
 * first, so that one runaway function leaves room for the loops and steps of the rest.
 */
const SHARES = { specialise: 0.5, inline: 0.75, variant: 1 };

/** A `variant` is one more version of a function or a loop. */
export type Copying = keyof typeof SHARES;

function sizeOfProgram({ functions }: Program): number {
  return functions.reduce((sum, fn) => sum + surveyOf(fn).size, 0);
}

export function sizeCeilingFor(lowered: Program): number {
  return BASE_SIZE + GROWTH_FACTOR * sizeOfProgram(lowered);
}

/** The size of a program while one pass changes it. */
export class Budget {
  private size: number;

  constructor(
    program: Program,
    private readonly ceiling: number,
  ) {
    this.size = sizeOfProgram(program);
  }

  allows(copying: Copying, size: number): boolean {
    return size <= 0 || this.size + size <= this.ceiling * SHARES[copying];
  }

  /** A negative size gives room back. */
  add(size: number): void {
    this.size += size;
  }

  /** Takes the room for a copy, if there is any. */
  spend(copying: Copying, size: number): boolean {
    if (!this.allows(copying, size)) return false;
    this.add(size);
    return true;
  }
}
