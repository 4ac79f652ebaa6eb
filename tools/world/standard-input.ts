import { constants, openSync, readlinkSync } from "node:fs";
import { Socket } from "node:net";
import type { Readable } from "node:stream";
import { isatty } from "node:tty";
import type { Message } from "../../src/events/events.js";
import { InputDecoder } from "../../src/events/input.js";
import { LIMITS } from "../../src/events/limits.js";
import type { InputUse } from "../../src/ir/outside.js";
import type { Output } from "./output.js";
import { feed, type Source, type SourceQueue } from "./sources.js";
import { Terminal } from "./terminal.js";
import { yieldToNode } from "./time.js";

const STDIN = 0;
const STDIN_LINK = "/proc/self/fd/0";

/**
 * Node reads a pipe by making it non-blocking, which others who share it would see. Linux can open
 * the pipe again, with modes that are ours alone.
 */
function openStandardInput(): Readable {
  try {
    if (!readlinkSync(STDIN_LINK).startsWith("pipe:")) return process.stdin;
    const fd = openSync(STDIN_LINK, constants.O_RDONLY | constants.O_NONBLOCK);
    return new Socket({ fd, readable: true, writable: false });
  } catch {
    return process.stdin;
  }
}

export class StandardInput implements Source {
  private readonly decoder: InputDecoder;
  private readonly queue: SourceQueue;
  private readonly terminal?: Terminal;
  private stream?: Readable;
  private escapeTimeout?: NodeJS.Timeout;

  constructor({ usesConsole, usesKeyboard }: InputUse, queue: SourceQueue, output: Output) {
    this.queue = queue;
    this.terminal = usesKeyboard && isatty(STDIN) ? new Terminal(output) : undefined;
    const echo = this.terminal && ((bytes: string): void => output.echo(bytes));
    this.decoder = new InputDecoder({ lines: usesConsole, keys: usesKeyboard, echo });
    if (!usesConsole && !usesKeyboard) this.decoder.end();
    if (this.terminal) this.startReading();
  }

  get isExhausted(): boolean {
    return this.decoder.isExhausted;
  }

  startReading(): void {
    if (this.stream || this.isExhausted) return;
    this.stream = openStandardInput();
    const onChange = (): void => {
      this.forgetEscape();
      this.queue.add(this);
    };
    feed(this.stream, this.decoder, onChange, this.terminal?.takeSignalKeys.bind(this.terminal));
  }

  next(): Message | undefined {
    const event = this.decoder.next();
    if (this.isExhausted) this.close();
    else if (event === undefined) this.awaitMore();
    return event;
  }

  close(): void {
    this.forgetEscape();
    this.terminal?.restore();
    this.stream?.destroy();
  }

  private awaitMore(): void {
    this.stream?.resume();
    if (!this.decoder.holdsEscape) return;
    const delay = this.terminal ? LIMITS.typedEscapeMs : LIMITS.pipedEscapeMs;
    this.escapeTimeout ??= setTimeout(() => void this.releaseEscape(), delay);
  }

  private async releaseEscape(): Promise<void> {
    // After a long step the rest of a sequence may be there, but not yet read.
    await yieldToNode();
    if (this.escapeTimeout === undefined) return;
    this.decoder.releaseEscape();
    this.queue.add(this);
  }

  private forgetEscape(): void {
    clearTimeout(this.escapeTimeout);
    this.escapeTimeout = undefined;
  }
}
