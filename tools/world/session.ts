import { CLOSED_OUTPUT_STATUS, LIMITS } from "../../src/events/limits.js";
import { Channels } from "../../src/events/channels.js";
import { describeError, usageFailure } from "../host/failure.js";
import { dieOf, ENDING_SIGNALS } from "../host/signals.js";
import type { FeatureHost } from "./features/feature.js";
import { Features } from "./features/index.js";
import { Output } from "./output.js";
import type { Recording } from "./recording.js";
import { SourceQueue } from "./sources.js";
import { realTime, sleep, Wakeup, yieldToNode } from "./time.js";

const YIELD_INTERVAL_MS = 2;

/** What a live run holds besides its output and its recording. */
export interface Resources {
  flush(isInterrupted: () => boolean): Promise<void>;
  /** Gives back the terminal and the ports. */
  release(): void;
  /** Waits for peers to take what was sent, within a limit of its own. */
  drain(isInterrupted: () => boolean): Promise<void>;
}

/**
 * A run's hold on the process: its output, its recording and the ways it can end. On Ctrl-C and
 * its kin the step in progress gets a moment to finish, so that the output and the recording end
 * at the same event; then the process dies of the signal it was sent.
 */
export class Session {
  readonly output = new Output();
  readonly wakeup = new Wakeup();
  readonly sources = new SourceQueue(this.wakeup.wake);
  readonly channels: Channels;
  readonly features: Features;
  resources?: Resources;

  private readonly recording?: Recording;
  private interruption?: NodeJS.Signals;
  private closing?: Promise<void>;
  private giveUpOutput = (): void => undefined;
  private readonly outputIsGivenUp = new Promise<void>((resolve) => (this.giveUpOutput = resolve));
  private flushedAt = realTime();
  private yieldedAt = realTime();

  constructor(host: Pick<FeatureHost, "arguments" | "outside">, recording?: Recording) {
    this.recording = recording;
    this.channels = new Channels(recording?.add);
    this.features = new Features({
      ...host,
      offer: (source): void => this.sources.add(source),
      finish: (address): void => {
        this.channels.finish(address);
        this.wakeup.wake();
      },
      flush: (): Promise<void> => this.flush(),
      isInterrupted: (): boolean => this.isInterrupted,
    });
    for (const signal of ENDING_SIGNALS) process.on(signal, this.interrupt);
  }

  get isInterrupted(): boolean {
    return this.interruption !== undefined;
  }

  /** The recording goes first, so that it covers whatever has been seen. */
  async flush(): Promise<void> {
    this.channels.recordTime();
    this.recording?.flush();
    // `close` meets the same failure, and reports it.
    await this.output.flush().catch(() => this.close());
    await this.resources?.flush(() => this.isInterrupted);
    await this.features.flush();
    this.flushedAt = realTime();
  }

  /** Flushes and lets Node work, if it is time to. It never returns if the run ends meanwhile. */
  breathe(time = realTime()): Promise<void> | undefined {
    const mustFlush = this.output.isFull || time - this.flushedAt >= LIMITS.flushIntervalMs;
    if (!mustFlush && time - this.yieldedAt < YIELD_INTERVAL_MS) return undefined;
    return this.pause(mustFlush);
  }

  /** After an interruption or on a closed output, this ends the process. */
  close(): Promise<void> {
    this.closing ??= this.shutDown();
    return this.closing;
  }

  private async pause(mustFlush: boolean): Promise<void> {
    if (mustFlush) await this.flush();
    await yieldToNode();
    await this.closing;
    this.yieldedAt = realTime();
  }

  private readonly interrupt = (signal: NodeJS.Signals): void => {
    if (this.isInterrupted) return;
    this.interruption = signal;
    this.wakeup.wake();
    void sleep(LIMITS.graceMs)
      .then(() => {
        setTimeout(this.giveUpOutput, LIMITS.graceMs);
        return this.close();
      })
      .finally(() => this.releaseSignals());
  };

  private releaseSignals(): void {
    for (const signal of ENDING_SIGNALS) process.off(signal, this.interrupt);
    if (this.interruption !== undefined) dieOf(this.interruption);
  }

  private async shutDown(): Promise<void> {
    this.resources?.release();
    try {
      this.channels.recordTime();
      this.recording?.close();
    } finally {
      await this.finishOutput();
    }
  }

  private async finishOutput(): Promise<void> {
    const finished = this.output.finish().catch((error: NodeJS.ErrnoException) => error);
    const failure = await Promise.race([finished, this.outputIsGivenUp]);
    await this.resources?.drain(() => this.isInterrupted);
    await this.features.stop();
    this.releaseSignals();
    if (!failure) return;
    if (failure.code === "EPIPE" || failure.code === "ECONNRESET") {
      process.exit(CLOSED_OUTPUT_STATUS);
    }
    throw usageFailure(`cannot write the output: ${describeError(failure)}`);
  }
}
