import { LIMITS } from "../../src/events/limits.js";
import { Connection } from "./connection.js";
import { realTime, sleep } from "./time.js";
import { readUnacknowledged } from "./unacknowledged.js";

const CROWDED_CHECK_MS = 10;
const WAIT_STEP_MS = 1;

function isFarBehind(connection: Connection): boolean {
  return connection.unsentBytes > LIMITS.maxUnsentBytes;
}

/** The connections to loopback TCP ports, and the waits for their peers. */
export class Connections {
  private readonly open = new Map<number, Connection>();
  /** Finished, and still being delivered. */
  private readonly closing = new Set<Connection>();
  private readonly isInterrupted: () => boolean;
  private nextNumber = 0;
  private nextCheck?: NodeJS.Timeout;

  constructor(isInterrupted: () => boolean) {
    this.isInterrupted = isInterrupted;
  }

  async connect(port: number, isOwn: boolean): Promise<number> {
    await this.limitClosing();
    this.open.set(this.nextNumber, await Connection.open(port, isOwn));
    return this.nextNumber++;
  }

  send(number: number, bytes: string): void {
    this.open.get(number)?.send(bytes);
  }

  /** Nothing more will be sent. It is delivered and closed meanwhile. */
  finish(number: number): void {
    const connection = this.open.get(number);
    if (connection === undefined) return;
    this.open.delete(number);
    this.closing.add(connection);
    connection.finish();
    this.checkLater();
  }

  /** Sends what the peers will take now, and waits for one that is too far behind. */
  async flush(): Promise<void> {
    for (const connection of this.open.values()) connection.write();
    for (const connection of [...this.open.values(), ...this.closing]) {
      const since = realTime();
      while (isFarBehind(connection) && !this.isInterrupted()) {
        this.checkLater();
        await sleep(WAIT_STEP_MS);
        connection.checkPatience(since);
      }
    }
  }

  /** Finishes every connection, and waits until each is delivered or given up. */
  async drain(): Promise<void> {
    for (const number of this.open.keys()) this.finish(number);
    const since = realTime();
    let uninterruptedAt = since;
    while (this.countClosing() > 0 && realTime() - uninterruptedAt < LIMITS.interruptedWaitMs) {
      await sleep(WAIT_STEP_MS);
      for (const connection of this.closing) connection.checkPatience(since);
      if (!this.isInterrupted()) uninterruptedAt = realTime();
    }
    for (const connection of this.closing) connection.abandon();
  }

  /** Keeps the descriptors of finished connections few, whatever their peers do. */
  private async limitClosing(): Promise<void> {
    const since = realTime();
    while (this.countClosing() >= LIMITS.maxClosing && !this.isInterrupted()) {
      this.review();
      for (const connection of this.closing) {
        if (connection.hasAll) connection.abandon();
        else connection.checkPatience(since);
      }
      await sleep(CROWDED_CHECK_MS);
    }
  }

  private countClosing(): number {
    for (const connection of this.closing) if (connection.isClosed) this.closing.delete(connection);
    return this.closing.size;
  }

  private review(): void {
    const awaited = [...this.open.values()].filter(isFarBehind);
    if (awaited.length + this.countClosing() === 0) return;
    const unacknowledged = readUnacknowledged();
    for (const connection of [...awaited, ...this.closing]) connection.review(unacknowledged);
  }

  private checkLater(): void {
    this.nextCheck ??= setTimeout(() => {
      this.nextCheck = undefined;
      this.review();
      if (this.countClosing() > 0) this.checkLater();
    }, LIMITS.closingCheckMs).unref();
  }
}
