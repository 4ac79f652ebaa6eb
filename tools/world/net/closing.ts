import { LIMITS } from "../../../src/events/limits.js";
import type { Connection } from "../connection.js";
import { realTime, sleep } from "../time.js";
import { readUnacknowledged } from "../unacknowledged.js";

const WAIT_STEP_MS = 1;

/** The connections that the program is through with, until each is delivered or given up. */
export class Closing {
  private readonly since = new Map<Connection, number>();
  private checks?: NodeJS.Timeout;

  add(connection: Connection): void {
    connection.finish();
    this.since.set(connection, realTime());
    this.checks ??= setInterval(() => this.check(), LIMITS.closingCheckMs).unref();
  }

  async drain(isInterrupted: () => boolean): Promise<void> {
    let uninterruptedAt = realTime();
    while (this.count() > 0 && realTime() - uninterruptedAt < LIMITS.interruptedWaitMs) {
      await sleep(WAIT_STEP_MS);
      if (!isInterrupted()) uninterruptedAt = realTime();
    }
    for (const connection of this.since.keys()) connection.abandon();
  }

  private count(): number {
    for (const connection of this.since.keys()) {
      if (connection.isClosed) this.since.delete(connection);
    }
    return this.since.size;
  }

  private check(): void {
    if (this.count() === 0) {
      clearInterval(this.checks);
      this.checks = undefined;
      return;
    }
    const unacknowledged = readUnacknowledged();
    for (const [connection, since] of this.since) {
      connection.review(unacknowledged);
      connection.checkPatience(since);
    }
  }
}
