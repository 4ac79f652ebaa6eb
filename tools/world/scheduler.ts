import { LIMITS } from "../../src/events/limits.js";
import type { WaitedOn } from "../../src/events/channels.js";
import type { Eventually, WorldEvent } from "../../src/events/world.js";
import type { Session } from "./session.js";
import type { SourceQueue } from "./sources.js";
import type { StandardInput } from "./standard-input.js";
import { realTime } from "./time.js";

/** An event, the end of events, or something to wait for before trying again. */
type Attempt = WorldEvent | undefined | Promise<void>;

/** Chooses a live run's next event, and waits when there is none. */
export class Scheduler {
  private readonly session: Session;
  private readonly sources: SourceQueue;
  private readonly input: StandardInput;
  /** The real time of logical time 0, which is when the first event was asked for. */
  private origin?: number;
  private isContended = false;
  private isTimersTurn = true;
  private turnBeganAt = 0;

  constructor(session: Session, sources: SourceQueue, input: StandardInput) {
    this.session = session;
    this.sources = sources;
    this.input = input;
  }

  nextEvent(isWaitedOn: WaitedOn): Eventually<WorldEvent | undefined> {
    const attempt = this.attempt(isWaitedOn);
    return attempt instanceof Promise ? this.keepTrying(attempt, isWaitedOn) : attempt;
  }

  private async keepTrying(first: Attempt, isWaitedOn: WaitedOn): Promise<WorldEvent | undefined> {
    let attempt = first;
    while (attempt instanceof Promise) {
      await attempt;
      attempt = this.attempt(isWaitedOn, true);
    }
    return attempt;
  }

  private attempt(isWaitedOn: WaitedOn, hasWaited = false): Attempt {
    const { session, sources } = this;
    const { channels } = session;
    while (channels.anyWaitedOn(isWaitedOn, !this.input.isExhausted)) {
      if (channels.hasCopies) {
        const copy = channels.nextCopy();
        if (copy !== undefined) return copy;
        continue;
      }
      if (session.isInterrupted) return session.close();
      const timer = channels.nextTimer;
      // Nothing comes between timers that are due together.
      if (timer !== undefined && timer.due <= channels.now) return channels.fire(timer);
      const end = this.input.isExhausted ? channels.endInput() : undefined;
      if (end !== undefined) return end;

      const time = realTime();
      this.origin ??= time;
      this.input.startReading();
      const dueAt = timer === undefined ? Infinity : this.origin + Number(timer.due);
      if (time < dueAt && sources.isEmpty) return this.idleUntil(dueAt);
      const pause = hasWaited ? undefined : session.breathe(time);
      if (pause !== undefined) return pause;
      if (this.timerGoesFirst(dueAt <= time, time) && timer) return channels.fire(timer);
      const message = sources.next();
      if (message === undefined) continue;
      channels.approach(BigInt(Math.floor(time - this.origin)));
      const event = channels.deliver(message);
      if (event !== undefined) return event;
    }
    return undefined;
  }

  private async idleUntil(time: number): Promise<void> {
    const { session } = this;
    const { wakes } = session.wakeup;
    await session.flush();
    // Input may have come during the flush, or a channel may have finished.
    if (session.wakeup.wakes === wakes && !session.isInterrupted) {
      await session.wakeup.wait(time - realTime());
    }
  }

  /** A due timer goes before input. If the timers cannot catch up, the two take turns. */
  private timerGoesFirst(timerIsDue: boolean, time: number): boolean {
    const wasContended = this.isContended;
    this.isContended = timerIsDue && !this.sources.isEmpty;
    if (!this.isContended) return timerIsDue;
    if (!wasContended || time - this.turnBeganAt >= LIMITS.turnMs) {
      this.isTimersTurn = !wasContended || !this.isTimersTurn;
      this.turnBeganAt = time;
    }
    return this.isTimersTurn;
  }
}
