/** What is known during one step: which `Later` values tick, and which were advanced already. */
import { asKind, TAGS, type Later, type Value } from "./values.js";

export interface StepEvent {
  readonly channel: number;
  readonly value: Value;
}

export interface Advanced {
  readonly result: Value;
  readonly hadEffect: boolean;
}

/** The `Later` values that one is built on. It ticks when any of them does. */
export function sourcesOf(later: Later): readonly Later[] {
  if (later.kind === "laterapp") return [later.source];
  return later.kind === "sync" ? [later.left, later.right] : [];
}

export class Step {
  readonly event: StepEvent;
  readonly advanced = new Map<Later, Advanced>();
  /** Whatever a `Later` depends on has had its turn, so an answer holds for the whole step. */
  private readonly answers = new Map<Later, boolean>();

  constructor(event: StepEvent) {
    this.event = event;
  }

  ticked(root: Later): boolean {
    const pending = [root];
    for (let later = pending.at(-1); later !== undefined; later = pending.at(-1)) {
      const sources = sourcesOf(later);
      const unanswered = sources.find((source) => !this.answers.has(source));
      if (unanswered !== undefined) {
        pending.push(unanswered);
        continue;
      }
      const ticks = this.ticksItself(later) || sources.some((source) => this.answers.get(source));
      this.answers.set(later, ticks);
      pending.pop();
    }
    return this.answers.get(root) === true;
  }

  private ticksItself(later: Later): boolean {
    switch (later.kind) {
      case "wait":
        return later.channel === this.event.channel;
      case "tail":
        return later.signal.updated;
      case "watch":
        return later.signal.updated && asKind(later.signal.head, "data").tag === TAGS.Some;
      case "never":
      case "laterapp":
      case "sync":
        return false;
    }
  }
}
