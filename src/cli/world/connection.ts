import { once } from "node:events";
import type { Socket } from "node:net";
import { printWarning } from "../report.js";
import { LOOPBACK, socketError } from "./listeners.js";
import { realTime, Wakeup } from "./time.js";

const MAX_UNSENT_BYTES = 16 * 1024 * 1024;
const PEER_PATIENCE_MS = 5000;
const CHUNK_BYTES = 64 * 1024;

/** Sends to a loopback TCP port. What is sent to a peer that has gone is dropped. */
export class Connection {
  private readonly port: number;
  private readonly socket: Socket;
  private readonly progress = new Wakeup();
  private readonly chunks: string[] = [];
  private unsentBytes = 0;
  private isWriting = false;

  static async open(port: number): Promise<Connection> {
    const { connect } = await import("node:net");
    const socket = connect({ port, host: LOOPBACK, allowHalfOpen: true, noDelay: true });
    // Made first, so that an error straight after connecting has a listener.
    const connection = new Connection(port, socket);
    try {
      await once(socket, "connect");
    } catch (error) {
      throw socketError("connect to", port, error);
    }
    return connection;
  }

  private constructor(port: number, socket: Socket) {
    this.port = port;
    this.socket = socket;
    socket.on("error", this.progress.wake);
    // Replies are read and dropped: closing with bytes unread would reset the connection.
    socket.resume();
  }

  send(bytes: string): void {
    if (this.socket.destroyed) return;
    this.unsentBytes += bytes.length;
    const last = this.chunks.length - 1;
    if (last >= 0 && this.chunks[last].length < CHUNK_BYTES) this.chunks[last] += bytes;
    else this.chunks.push(bytes);
  }

  /** Sends what the peer will take now, and waits if it is too far behind. */
  flush(): Promise<void> {
    return this.sendDownTo(MAX_UNSENT_BYTES);
  }

  /** Waits for the peer to take the rest, as long as it keeps reading. */
  async close(): Promise<void> {
    await this.sendDownTo(0);
    this.socket.destroy();
  }

  /** One chunk at a time, so that a slow peer can be told from one that has stopped. */
  private writeNextChunk(): void {
    const chunk = this.isWriting ? undefined : this.chunks.shift();
    if (chunk === undefined) return;
    if (chunk.length > CHUNK_BYTES) this.chunks.unshift(chunk.slice(CHUNK_BYTES));
    const bytes = chunk.slice(0, CHUNK_BYTES);
    this.isWriting = true;
    this.socket.write(bytes, "latin1", (error) => {
      this.isWriting = false;
      this.unsentBytes -= bytes.length;
      if (error) this.chunks.length = 0;
      this.writeNextChunk();
      this.progress.wake();
    });
  }

  private async sendDownTo(allowed: number): Promise<void> {
    this.writeNextChunk();
    let deadline = realTime() + PEER_PATIENCE_MS;
    while (this.unsentBytes > allowed && !this.socket.destroyed) {
      const unsentBefore = this.unsentBytes;
      await this.progress.wait(deadline - realTime());
      if (this.unsentBytes < unsentBefore) {
        deadline = realTime() + PEER_PATIENCE_MS;
      } else if (realTime() >= deadline) {
        printWarning(`gave up sending to port ${this.port}, which stopped reading`);
        this.socket.destroy();
      }
    }
  }
}
