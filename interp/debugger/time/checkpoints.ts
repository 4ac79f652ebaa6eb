/** Snapshots along a run, in bounded memory: dense near the present, sparse far from it. */
import type { Snapshot } from "./snapshot.js";

export interface Checkpoint {
  readonly time: number;
  /** How many cells had been allocated. */
  readonly allocs: number;
  readonly snapshot: Snapshot;
}

export interface CheckpointLimits {
  /** For all checkpoints together. The first and the newest are kept whatever they take. */
  readonly words: number;
  readonly count: number;
  /** The least time between two. */
  readonly spacing: number;
}

export const DEFAULT_LIMITS: CheckpointLimits = { words: 2 ** 24, count: 64, spacing: 20_000 };

/** Spaced like this, replaying from a checkpoint costs about what taking it did. */
const WORDS_PER_MOVE = 8;

export class Checkpoints {
  /** By time. */
  private readonly kept: Checkpoint[] = [];

  constructor(private readonly limits: CheckpointLimits) {}

  get all(): readonly Checkpoint[] {
    return this.kept;
  }

  get words(): number {
    return this.kept.reduce((sum, { snapshot }) => sum + snapshot.words, 0);
  }

  latestUpTo(time: number): Checkpoint {
    return this.kept.findLast((each) => each.time <= time) ?? this.kept[0];
  }

  /** When the checkpoint that serves `time` should get a successor. */
  dueAfter(time: number): number {
    const latest = this.latestUpTo(time);
    return latest.time + Math.max(this.limits.spacing, latest.snapshot.words / WORDS_PER_MOVE);
  }

  add(checkpoint: Checkpoint): void {
    const { kept, limits } = this;
    kept.splice(kept.findLastIndex(({ time }) => time < checkpoint.time) + 1, 0, checkpoint);
    while (kept.length > 2 && (kept.length > limits.count || this.words > limits.words)) {
      kept.splice(this.leastMissed(checkpoint.time), 1);
    }
  }

  forgetAfter(time: number): void {
    this.kept.length = this.kept.indexOf(this.latestUpTo(time)) + 1;
  }

  /** The one that leaves the smallest gap for its distance from the present. */
  private leastMissed(present: number): number {
    const { kept } = this;
    const losses = kept.map(({ time }, index) => {
      if (index === 0 || time === present) return Infinity;
      const gap = (kept.at(index + 1)?.time ?? time) - kept[index - 1].time;
      return gap / Math.abs(present - time);
    });
    return losses.indexOf(Math.min(...losses));
  }
}
