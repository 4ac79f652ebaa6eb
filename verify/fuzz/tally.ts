export interface Row {
  readonly name: string;
  readonly times: number;
  readonly programs: number;
}

export type Counts = Map<string, number>;

export function addTo(counts: Counts, name: string, times = 1): void {
  if (times > 0) counts.set(name, (counts.get(name) ?? 0) + times);
}

/** How often each thing occurred, and in how many programs. */
export class Tally {
  private readonly times: Counts;
  private readonly programs: Counts = new Map();

  /** The expected names are listed even if they never occur. */
  constructor(expected: readonly string[] = []) {
    this.times = new Map(expected.map((name) => [name, 0]));
  }

  addProgram(counts: Iterable<readonly [string, number]>): void {
    for (const [name, times] of counts) {
      addTo(this.times, name, times);
      addTo(this.programs, name);
    }
  }

  rows(): Row[] {
    return [...this.times]
      .map(([name, times]) => ({ name, times, programs: this.programs.get(name) ?? 0 }))
      .sort((left, right) => left.name.localeCompare(right.name, "en"));
  }
}
