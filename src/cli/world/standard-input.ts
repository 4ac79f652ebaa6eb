import type { TextEvent } from "../../events/events.js";
import { InputDecoder, type InputUse } from "../../events/input.js";
import type { Output } from "./output.js";
import { feed, type Source, type SourceQueue } from "./sources.js";
import { Terminal } from "./terminal.js";
import { yieldToNode } from "./time.js";

const TYPED_ESCAPE_MS = 100;
const PIPED_ESCAPE_MS = 500;

export class StandardInput implements Source {
  private readonly decoder: InputDecoder;
  private readonly queue: SourceQueue;
  private readonly terminal?: Terminal;
  private isReading = false;
  private escapeTimeout?: NodeJS.Timeout;

  constructor({ usesConsole, usesKeyboard }: InputUse, queue: SourceQueue, output: Output) {
    this.queue = queue;
    this.terminal = usesKeyboard && process.stdin.isTTY ? new Terminal(output) : undefined;
    const echo = this.terminal && ((bytes: string): void => output.echo(bytes));
    this.decoder = new InputDecoder({ lines: usesConsole, keys: usesKeyboard, echo });
    if (!usesConsole && !usesKeyboard) this.decoder.end();
    if (this.terminal) this.startReading();
  }

  get isExhausted(): boolean {
    return this.decoder.isExhausted;
  }

  startReading(): void {
    if (this.isReading || this.isExhausted) return;
    this.isReading = true;
    const onChange = (): void => {
      this.forgetEscape();
      this.queue.add(this);
    };
    feed(process.stdin, this.decoder, onChange, this.terminal?.takeSignalKeys.bind(this.terminal));
  }

  next(): TextEvent | undefined {
    const event = this.decoder.next();
    if (this.isExhausted) this.close();
    else if (event === undefined) this.awaitMore();
    return event;
  }

  close(): void {
    this.forgetEscape();
    this.terminal?.restore();
    if (this.isReading) process.stdin.destroy();
    this.isReading = false;
  }

  private awaitMore(): void {
    process.stdin.resume();
    if (!this.decoder.holdsEscape) return;
    const delay = this.terminal ? TYPED_ESCAPE_MS : PIPED_ESCAPE_MS;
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
