import { CHANNELS, STANDING_CHANNELS } from "../ir/outside.js";
import { memo } from "../support/memo.js";
import { type Address, type Message, messageOf, type ScriptEvent } from "./events.js";
import { TimerQueue, type Timer } from "./timers.js";
import { andThen, type RealOutside, type World, type WorldEvent } from "./world.js";

export type WaitedOn = (channel: number) => boolean;

interface Channel {
  readonly address: Address;
  /** A clock's. */
  readonly timer?: Timer;
  /** No event will come, so waiting on it keeps no live run going. */
  isFinished?: boolean;
}

const END_OF_INPUT = messageOf(CHANNELS.console_closed, null);

const STANDING_NUMBERS = STANDING_CHANNELS.map((row) => row.number!);

function keyOf({ row, argument }: Address): string {
  return `${row.name} ${argument}`;
}

/**
 * The open channels and the logical time. Scripted and live worlds turn what happens into events
 * through this one class, which is why a recording replays exactly.
 */
export class Channels {
  /** In milliseconds. It moves only between steps, and never past a timer that has not fired. */
  private time = 0n;
  private nextChannel = STANDING_NUMBERS.length;
  private readonly open = new Map<number, Channel>();
  private readonly timers = new TimerQueue();
  private readonly channelsAt = new Map<string, Set<number>>();
  /** A message for its further channels, last first. */
  private copies: WorldEvent[] = [];
  /** The channel last found to be waited on, which is tried first. */
  private witness = -1;
  private hasInputEnded = false;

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

  add(address: Address): number {
    const channel = this.nextChannel++;
    if (address.row.isClock) {
      const timer = this.timers.add(channel, address.argument, this.time);
      this.open.set(channel, { address, timer });
    } else {
      const isFinished = address.row === END_OF_INPUT.row && this.hasInputEnded;
      this.open.set(channel, { address, isFinished });
      memo(this.channelsAt, keyOf(address), () => new Set()).add(channel);
    }
    return channel;
  }

  /** Opening and closing, of which the driver hears for an address's first and last channel. */
  drivenBy(driver?: Pick<RealOutside, "open" | "close">): Pick<World, "open" | "closeChannel"> {
    return {
      open: (address) =>
        andThen(this.isOpen(address) ? undefined : driver?.open(address), () => this.add(address)),
      closeChannel: (channel): void => {
        const address = this.close(channel);
        if (address !== undefined) driver?.close(address);
      },
    };
  }

  isOpen(address: Address): boolean {
    return address.row.number !== undefined || this.channelsAt.has(keyOf(address));
  }

  /** Returns the address, if this was the last channel that took messages from it. */
  close(channel: number): Address | undefined {
    const closed = this.open.get(channel);
    if (closed === undefined) return undefined;
    this.open.delete(channel);
    if (closed.timer) {
      this.timers.remove(closed.timer);
      return undefined;
    }
    const key = keyOf(closed.address);
    const siblings = this.channelsAt.get(key);
    siblings?.delete(channel);
    if (siblings?.size !== 0) return undefined;
    this.channelsAt.delete(key);
    return closed.address;
  }

  /** Says that nothing more will come to the channels that are open at the address. */
  finish(address: Address): void {
    for (const channel of this.channelsAt.get(keyOf(address)) ?? []) {
      this.open.get(channel)!.isFinished = true;
    }
  }

  /** The event of `console_closed`, if it is open and has not had it. */
  endInput(): WorldEvent | undefined {
    if (this.hasInputEnded) return undefined;
    return this.deliver(END_OF_INPUT);
  }

  get hasCopies(): boolean {
    return this.copies.length > 0;
  }

  /** Whether some channel that is waited on can produce again. */
  anyWaitedOn(isWaitedOn: WaitedOn, inputIsOpen: boolean): boolean {
    if (inputIsOpen && STANDING_NUMBERS.some(isWaitedOn)) return true;
    const counts = (number: number): boolean => {
      const channel = this.open.get(number);
      if (channel === undefined || (channel.isFinished && !this.hasCopies)) return false;
      return isWaitedOn(number);
    };
    if (counts(this.witness)) return true;
    for (const channel of this.open.keys()) {
      if (counts(channel)) {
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
    const { row } = this.open.get(timer.channel)!.address;
    return { channel: timer.channel, row, value: this.time - timer.openedAt };
  }

  /** Gives nothing for an address that is not open. Its further channels follow in `nextCopy`. */
  deliver(message: Message): WorldEvent | undefined {
    if (!this.isOpen(message)) return undefined;
    this.recordTime();
    this.record?.(message);
    const { row, value } = message;
    if (row === END_OF_INPUT.row) {
      this.hasInputEnded = true;
      this.finish(message);
    }
    if (row.number !== undefined) return { channel: row.number, row, value };
    const channels = [...(this.channelsAt.get(keyOf(message)) ?? [])];
    this.copies = channels.reverse().map((channel) => ({ channel, row, value }));
    return this.nextCopy();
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
