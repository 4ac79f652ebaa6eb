/** A live world in a worker: the page's console and keys, real clocks, and make-believe ports. */
import { Channels, type WaitedOn } from "../../../src/events/channels.js";
import { messageOf, type Address, type Message } from "../../../src/events/events.js";
import { formatEvent, formatRecording } from "../../../src/events/format.js";
import { isKey } from "../../../src/events/keys.js";
import { LIMITS } from "../../../src/events/limits.js";
import { sealedCall, spellCall } from "../../../src/events/results.js";
import {
  callsThrough,
  type Eventually,
  type World,
  type WorldEvent,
} from "../../../src/events/world.js";
import {
  type CallRow,
  CHANNELS,
  type InputUse,
  type OutsideValue,
} from "../../../src/ir/outside.js";
import { textToBytes } from "../../../src/support/values/bytes.js";
import { chooseSeed } from "../../host/seed.js";
import type { Input, Progress } from "../protocol.js";
import { Screen } from "./screen.js";

const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

export class PageWorld implements World {
  readonly seed = chooseSeed(undefined, undefined);
  private recorded = formatRecording({ seed: this.seed, events: [] });
  private readonly channels = new Channels((event) => (this.recorded += formatEvent(event)));
  private readonly screen = new Screen();
  private readonly waiting: Message[] = [];
  private readonly portOfChannel = new Map<number, number>();
  private hasInputEnded = false;
  /** The real time of logical time 0, which is when the first event was asked for. */
  private origin?: number;
  private reportedAt = -Infinity;
  private wake?: () => void;

  constructor(
    private readonly use: InputUse,
    private readonly onProgress: (progress: Progress) => void,
  ) {}

  /** A connection's handle is its port. */
  private readonly output = callsThrough({
    write: (bytes) => this.screen.write(bytes),
    write_error: (bytes) => this.screen.write(bytes),
    connect: (port) => port,
    send: (port, bytes) => this.screen.write(`[to port ${port}] ${bytes}`),
  });

  /** A page has no arguments and no variables, but it has the time. */
  call(row: CallRow, args: readonly OutsideValue[]): Eventually<OutsideValue> {
    if (row.feature === undefined) return this.output(row, args);
    const value = sealedCall(row, args, BigInt(Date.now()));
    this.recorded += formatEvent({ kind: "result", call: spellCall(row, args), value });
    return value;
  }

  open(address: Address): number {
    const channel = this.channels.add(address);
    if (address.row.name === CHANNELS.port.name) {
      this.portOfChannel.set(channel, Number(address.argument));
    }
    return channel;
  }

  closeChannel(channel: number): void {
    this.portOfChannel.delete(channel);
    this.channels.close(channel);
  }

  receive(input: Input): void {
    if (input.kind === "end") {
      this.hasInputEnded = true;
    } else if (input.kind === "key") {
      const key = textToBytes(input.key);
      if (isKey(key)) this.waiting.push(messageOf(CHANNELS.keyboard, key));
    } else {
      const row = input.port === undefined ? CHANNELS.console : CHANNELS.port;
      this.waiting.push(messageOf(row, textToBytes(input.text), BigInt(input.port ?? 0)));
    }
    this.wake?.();
  }

  async nextEvent(isWaitedOn: WaitedOn): Promise<WorldEvent | undefined> {
    const { channels, waiting } = this;
    this.origin ??= performance.now();
    // Clocks that cannot catch up must still let input in.
    if (this.isReportDue) await this.pause(0);
    while (channels.anyWaitedOn(isWaitedOn, this.isInputOpen || waiting.length > 0)) {
      const copy = channels.nextCopy();
      if (copy !== undefined) return copy;
      const timer = channels.nextTimer;
      // Nothing comes between timers that are due together.
      if (timer !== undefined && timer.due <= channels.now) return channels.fire(timer);
      const end = this.hasInputEnded && waiting.length === 0 ? channels.endInput() : undefined;
      if (end !== undefined) return end;
      const now = performance.now() - this.origin;
      const message = waiting.shift();
      if (message !== undefined) {
        channels.approach(BigInt(Math.floor(now)));
        const event = this.deliver(message);
        if (event !== undefined) return event;
      } else if (timer !== undefined && timer.due <= now) {
        return channels.fire(timer);
      } else {
        await this.pause(timer === undefined ? Infinity : Number(timer.due) - now);
      }
    }
    return undefined;
  }

  breathe(): void {
    if (this.isReportDue) this.report();
  }

  report(): void {
    this.channels.recordTime();
    this.onProgress({
      screen: this.screen.text,
      recorded: this.recorded,
      takesLines: this.use.usesConsole && !this.hasInputEnded,
      takesKeys: this.use.usesKeyboard && !this.hasInputEnded,
      ports: [...new Set(this.portOfChannel.values())],
    });
    this.recorded = "";
    this.reportedAt = performance.now();
  }

  private get isInputOpen(): boolean {
    return !this.hasInputEnded && (this.use.usesConsole || this.use.usesKeyboard);
  }

  private get isReportDue(): boolean {
    return performance.now() - this.reportedAt >= LIMITS.flushIntervalMs;
  }

  /** A line is echoed, as a terminal does. */
  private deliver(message: Message): WorldEvent | undefined {
    const { row, argument, value } = message;
    const origin = row.argument ? `[from port ${argument}]` : ">";
    if (!row.isKeys) this.screen.write(`${origin} ${value}\n`);
    return this.channels.deliver(message);
  }

  /** Input ends it early. */
  private async pause(milliseconds: number): Promise<void> {
    this.report();
    let timeout: ReturnType<typeof setTimeout> | undefined;
    await new Promise<void>((resolve) => {
      this.wake = resolve;
      timeout = setTimeout(resolve, Math.min(Math.ceil(milliseconds), LONGEST_TIMEOUT_MS));
    });
    clearTimeout(timeout);
  }
}
