import type { Socket } from "node:net";
import { LIMITS } from "../../../src/events/limits.js";
import { Connection } from "../connection.js";
import type { Closing } from "./closing.js";
import { errorCode, formatEndpoint } from "./endpoint.js";

const CONGESTED_BYTES = 64 * 1024;

/** What a stream asks of the network that it belongs to. */
export interface StreamHost {
  readonly closing: Closing;
  /** It may have an event. */
  wake(): void;
  /** It has bytes to write. */
  flushLater(): void;
}

/** One connection of `std/net`. It behaves as `runtime-c/platform/hosted/net/stream.c` does. */
export class Stream {
  isCongested = false;

  private readonly host: StreamHost;
  private readonly isAccepted: boolean;
  /** Absent once it has failed or been closed. */
  private open?: { readonly socket: Socket; readonly sender: Connection };
  private isFinished = false;
  private isClosed = false;

  /** Absent until the program asks for its events, and 0 for bytes as they come. */
  private lineLimit?: number;
  private isPaused = false;
  private input = "";
  private peerHasEnded = false;
  private inputIsOver = false;
  /** The events that go before input. */
  private owed: string[] = [];
  private owedError?: string;

  constructor(host: StreamHost, isAccepted: boolean) {
    this.host = host;
    this.isAccepted = isAccepted;
  }

  attach(socket: Socket, peerPort: number): void {
    // A peer that leaves is an event here, not a warning.
    const sender = new Connection(peerPort, socket, true);
    this.open = { socket, sender };
    sender.onWritten = (): void => {
      if (this.isCongested) this.owe("D");
      this.isCongested = false;
    };
    socket.pause();
    socket.on("connect", () => this.owe("C"));
    socket.on("error", (error) => this.fail(errorCode(error)));
    socket.on("data", (chunk: Buffer) => {
      if (this.isClosed) return;
      this.input += chunk.toString("latin1");
      socket.pause();
      this.host.wake();
    });
    socket.on("end", () => {
      this.peerHasEnded = true;
      this.host.wake();
    });
  }

  fail(code: string): void {
    if (this.isClosed) return;
    this.open?.sender.close();
    this.open = undefined;
    this.isCongested = false;
    this.owedError ??= code;
    this.host.wake();
  }

  read(lineLimit: number): void {
    this.lineLimit = lineLimit;
    if (this.isClosed) this.owed = ["E"];
    this.host.wake();
  }

  pause(isPaused: boolean): void {
    this.isPaused = isPaused;
    this.host.wake();
  }

  send(bytes: string): void {
    const sender = this.open?.sender;
    if (sender === undefined || this.isFinished || bytes === "") return;
    if (sender.unsentBytes > LIMITS.maxUnsentBytes) return this.fail("ENOBUFS");
    sender.send(bytes);
    this.isCongested ||= sender.unsentBytes >= CONGESTED_BYTES;
    this.host.flushLater();
  }

  flush(): void {
    this.open?.sender.write();
  }

  finish(): void {
    this.isFinished = true;
    this.open?.sender.finish();
  }

  close(): void {
    if (this.isClosed) return;
    this.owed = ["E"];
    this.owedError = undefined;
    this.isClosed = true;
    this.isCongested = false;
    this.dropInput();
    if (this.open !== undefined) {
      this.open.socket.resume();
      this.host.closing.add(this.open.sender);
    }
    this.open = undefined;
    this.host.wake();
  }

  address(isLocal: boolean): string {
    const socket = this.open?.socket;
    if (isLocal) return formatEndpoint(socket?.localAddress, socket?.localPort);
    return formatEndpoint(socket?.remoteAddress, socket?.remotePort);
  }

  /** The next event. If there is none, and input is wanted, more is read. */
  next(): string | undefined {
    if (this.lineLimit === undefined) return undefined;
    const event = this.owed.shift() ?? this.nextInput(this.lineLimit);
    if (event !== undefined || this.owedError === undefined) return event;
    const code = this.owedError;
    this.owedError = undefined;
    this.dropInput();
    return `F${code}`;
  }

  private owe(event: string): void {
    if (this.isClosed) return;
    this.owed.push(event);
    this.host.wake();
  }

  private dropInput(): void {
    this.inputIsOver = true;
    this.input = "";
  }

  private nextInput(lineLimit: number): string | undefined {
    // Only the accepting side stops reading when it is congested, so that two ends never both wait.
    if (this.isPaused || this.inputIsOver || (this.isAccepted && this.isCongested)) {
      return undefined;
    }
    if (this.input === "" && this.peerHasEnded) {
      this.inputIsOver = true;
      return "E";
    }
    const event = lineLimit === 0 ? this.giveAll() : this.nextLine(lineLimit);
    if (event === undefined) this.open?.socket.resume();
    return event;
  }

  private nextLine(limit: number): string | undefined {
    const { input } = this;
    const feed = input.indexOf("\n");
    const end = feed < 0 ? input.length : feed;
    const size = input[end - 1] === "\r" ? end - 1 : end;
    if (size > limit) {
      this.dropInput();
      return "FEMSGSIZE";
    }
    if (feed < 0) return this.peerHasEnded ? this.giveAll() : undefined;
    this.input = input.slice(feed + 1);
    return `R${input.slice(0, size)}`;
  }

  private giveAll(): string | undefined {
    const { input } = this;
    this.input = "";
    return input === "" ? undefined : `R${input}`;
  }
}
