import { once } from "node:events";
import type { Socket } from "node:net";
import { LIMITS } from "../../src/events/limits.js";
import { printWarning } from "../host/report.js";
import { LOOPBACK, socketError } from "./listeners.js";
import { realTime } from "./time.js";
import type { Unacknowledged } from "./unacknowledged.js";

const CHUNK_BYTES = 64 * 1024;

/**
 * The sending side of a TCP connection. Written is not delivered: a reply to a closed socket
 * resets it, which destroys what the system still holds. So replies are read and dropped, and after
 * the last byte only our side is shut. Node closes the socket once the peer has shut its side too.
 */
export class Connection {
  unsentBytes = 0;
  /** Whether the peer's system has all that will be sent, as of the last `review`. */
  hasAll = false;
  /** Called when the last unsent byte has been written. */
  onWritten?: () => void;

  private readonly port: number;
  private readonly socket: Socket;
  /** The program itself listens there, so what it leaves unread is no loss. */
  private readonly isOwn: boolean;
  private readonly chunks: string[] = [];
  private isWriting = false;
  private isFinished = false;
  private unacknowledged?: number;
  private progressedAt = 0;
  private repliedAt = -Infinity;

  static async open(port: number, isOwn: boolean): Promise<Connection> {
    const { connect } = await import("node:net");
    const socket = connect({ port, host: LOOPBACK, allowHalfOpen: true, noDelay: true });
    // Made first, so that an error straight after connecting has a listener.
    const connection = new Connection(port, socket, isOwn);
    try {
      await once(socket, "connect");
    } catch (error) {
      throw socketError("connect to", port, error);
    }
    return connection;
  }

  constructor(port: number, socket: Socket, isOwn: boolean) {
    this.port = port;
    this.socket = socket;
    this.isOwn = isOwn;
    socket.once("connect", () => socket.on("error", () => this.lose()));
    socket.on("data", () => (this.repliedAt = realTime()));
  }

  get isClosed(): boolean {
    return this.socket.closed;
  }

  send(bytes: string): void {
    if (this.socket.destroyed) return;
    this.unsentBytes += bytes.length;
    const last = this.chunks.length - 1;
    if (last >= 0 && this.chunks[last].length < CHUNK_BYTES) this.chunks[last] += bytes;
    else this.chunks.push(bytes);
  }

  /** Nothing more will be sent. */
  finish(): void {
    this.isFinished = true;
    this.write();
  }

  /** One chunk at a time, so that a slow peer can be told from one that has stopped. */
  write(): void {
    const { socket, chunks } = this;
    if (this.isWriting || !socket.writable) return;
    const chunk = chunks.shift();
    if (chunk === undefined) {
      // The empty write fails if the peer had closed before the last one; `end` alone would not.
      if (this.isFinished) socket.end(Buffer.alloc(0));
      return;
    }
    if (chunk.length > CHUNK_BYTES) chunks.unshift(chunk.slice(CHUNK_BYTES));
    const bytes = chunk.slice(0, CHUNK_BYTES);
    this.isWriting = true;
    socket.write(bytes, "latin1", () => {
      if (socket.destroyed) return;
      this.isWriting = false;
      this.unsentBytes -= bytes.length;
      this.progressedAt = realTime();
      this.write();
      if (this.unsentBytes === 0) this.onWritten?.();
    });
  }

  /** Notes progress too slow to complete a write, and closes once the peer has long had all. */
  review(unacknowledgedOf: Unacknowledged): void {
    if (this.socket.destroyed) return;
    const time = realTime();
    const unacknowledged = unacknowledgedOf(this.socket.localPort ?? 0, this.port);
    if (unacknowledged !== this.unacknowledged) this.progressedAt = time;
    this.unacknowledged = unacknowledged;
    this.hasAll = unacknowledged === 0 && this.socket.writableFinished;
    if (!this.hasAll) return;
    if (time - Math.max(this.progressedAt, this.repliedAt) >= LIMITS.peerQuietMs) this.close();
    else if (time - this.progressedAt >= LIMITS.peerRepliesMs) {
      this.giveUp("keeps replying and does not close");
    }
  }

  /** Gives up on a peer that has taken nothing for too long of a wait. */
  checkPatience(waitingSince: number): void {
    const idle = realTime() - Math.max(waitingSince, this.progressedAt);
    if (!this.hasAll && idle >= LIMITS.peerPatienceMs) this.giveUp("stopped reading");
  }

  /** Closes it now, with a warning unless the peer has all. */
  abandon(): void {
    if (this.hasAll) this.close();
    else this.giveUp("had not taken everything in time");
  }

  private lose(): void {
    if (!this.isOwn) this.warn("closed the connection early");
    this.close();
  }

  private giveUp(reason: string): void {
    if (!this.socket.destroyed) this.warn(reason);
    this.close();
  }

  private warn(reason: string): void {
    printWarning(`gave up sending to port ${this.port}, which ${reason}`);
  }

  /** Closes it now, and drops what is unsent. */
  close(): void {
    this.chunks.length = 0;
    this.unsentBytes = 0;
    this.socket.destroy();
  }
}
