import type { ScriptEvent, TextEvent } from "./events.js";
import { TimerQueue, type Timer } from "./timers.js";
import { CONSOLE_CHANNEL, KEYBOARD_CHANNEL, type WorldEvent } from "./world.js";

export type WaitedOn = (channel: number) => boolean;

type Channel = { kind: "timer"; timer: Timer } | { kind: "port"; port: number };

/**
 * The open channels and the logical time. Scripted and live worlds turn what happens into events
 * through this one class, which is why a recording replays exactly.
 */
export class Channels {
  /** In milliseconds. It moves only between steps, and never past a timer that has not fired. */
  private time = 0n;
  private nextChannel = KEYBOARD_CHANNEL + 1;
  private readonly open = new Map<number, Channel>();
  private readonly timers = new TimerQueue();
  private readonly channelsOfPort = new Map<number, Set<number>>();
  /** A port's line for its further channels, last first. */
  private copies: WorldEvent[] = [];
  /** The channel last found to be waited on, which is tried first. */
  private witness = -1;

  private readonly record?: (event: ScriptEvent) => void;
  private recordedTime = 0n;
  private hasUnrecordedTick = false;
  /** The timer that fired last, if another was due with it. */
  private through?: number;

  constructor(record?: (event: ScriptEvent) => void) {
    this.record = record;
  }

  get now(): bigint {
    return this.time;
  }

  get nextTimer(): Readonly<Timer> | undefined {
    return this.timers.first;
  }

  openTimer(period: bigint): number {
    const channel = this.nextChannel++;
    this.open.set(channel, { kind: "timer", timer: this.timers.add(channel, period, this.time) });
    return channel;
  }

  openPort(port: number): number {
    const channel = this.nextChannel++;
    this.open.set(channel, { kind: "port", port });
    this.channelsOfPort.set(
      port,
      (this.channelsOfPort.get(port) ?? new Set<number>()).add(channel),
    );
    return channel;
  }

  isPortOpen(port: number): boolean {
    return this.channelsOfPort.has(port);
  }

  /** Returns the port, if this was its last channel. */
  close(channel: number): number | undefined {
    const closed = this.open.get(channel);
    if (closed === undefined) return undefined;
    this.open.delete(channel);
    if (closed.kind === "timer") {
      this.timers.remove(closed.timer);
      return undefined;
    }
    const siblings = this.channelsOfPort.get(closed.port);
    siblings?.delete(channel);
    if (siblings?.size !== 0) return undefined;
    this.channelsOfPort.delete(closed.port);
    return closed.port;
  }

  /** Whether some channel that is waited on can produce again. */
  anyWaitedOn(isWaitedOn: WaitedOn, inputIsOpen: boolean): boolean {
    if (inputIsOpen && (isWaitedOn(CONSOLE_CHANNEL) || isWaitedOn(KEYBOARD_CHANNEL))) return true;
    if (this.open.has(this.witness) && isWaitedOn(this.witness)) return true;
    for (const channel of this.open.keys()) {
      if (isWaitedOn(channel)) {
        this.witness = channel;
        return true;
      }
    }
    return false;
  }

  /** Moves time towards `time`, stopping short of the next timer. */
  approach(time: bigint): void {
    const due = this.timers.first?.due;
    const reached = due !== undefined && due <= time ? due - 1n : time;
    if (reached <= this.time) return;
    this.time = reached;
    this.through = undefined;
  }

  /** Moves time to the next timer, which must be given, and fires it. */
  fire(timer: Readonly<Timer>): WorldEvent {
    this.time = timer.due;
    this.timers.postponeFirst();
    this.hasUnrecordedTick = true;
    this.through = this.timers.first?.due === this.time ? timer.channel : undefined;
    return { channel: timer.channel, value: this.time - timer.openedAt };
  }

  /** Gives nothing for a port that is not open. A port's further channels follow in `nextCopy`. */
  deliver(event: TextEvent): WorldEvent | undefined {
    if (event.kind === "port" && !this.isPortOpen(event.port)) return undefined;
    this.recordTime();
    this.record?.(event);
    switch (event.kind) {
      case "console":
        return { channel: CONSOLE_CHANNEL, value: event.text };
      case "key":
        return { channel: KEYBOARD_CHANNEL, value: event.text };
      case "port": {
        const channels = [...(this.channelsOfPort.get(event.port) ?? [])];
        this.copies = channels.reverse().map((channel) => ({ channel, value: event.text }));
        return this.nextCopy();
      }
    }
  }

  nextCopy(): WorldEvent | undefined {
    let copy = this.copies.pop();
    while (copy !== undefined && !this.open.has(copy.channel)) copy = this.copies.pop();
    return copy;
  }

  /** Brings the recording up to the present, even between two timers that are due together. */
  recordTime(): void {
    if (this.record === undefined) return;
    if (this.time === this.recordedTime && !this.hasUnrecordedTick) return;
    const through = this.through;
    this.record({ kind: "advance", milliseconds: this.time - this.recordedTime, through });
    this.recordedTime = this.time;
    this.hasUnrecordedTick = false;
  }
}
