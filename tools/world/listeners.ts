/** Listening on loopback TCP ports. */
import { once } from "node:events";
import type { Server, Socket } from "node:net";
import type { TextEvent } from "../../src/events/events.js";
import { InputDecoder } from "../../src/events/input.js";
import { WorldError } from "../../src/events/world.js";
import { describeError } from "../host/failure.js";
import { printWarning } from "../host/report.js";
import { feed, type Source, type SourceQueue } from "./sources.js";

export const LOOPBACK = "127.0.0.1";
const MAX_CLIENTS = 1000;

export function socketError(action: string, port: number, error: unknown): WorldError {
  const isInUse = (error as NodeJS.ErrnoException).code === "EADDRINUSE";
  const reason = isInUse ? "it is in use" : describeError(error);
  return new WorldError(`cannot ${action} port ${port}: ${reason}`);
}

class Client implements Source {
  readonly port: number;
  private readonly socket: Socket;
  private readonly clients: Set<Client>;
  private readonly decoder = new InputDecoder({ lines: true, keys: false });

  /** It is in `clients` until it is dropped. */
  constructor(port: number, socket: Socket, clients: Set<Client>, queue: SourceQueue) {
    this.port = port;
    this.socket = socket;
    this.clients = clients.add(this);
    feed(socket, this.decoder, () => queue.add(this));
  }

  next(): TextEvent | undefined {
    if (!this.clients.has(this)) return undefined;
    try {
      const line = this.decoder.next();
      if (line !== undefined) return { kind: "port", port: this.port, text: line.text };
      if (this.decoder.isExhausted) this.drop();
      else this.socket.resume();
    } catch (error) {
      if (!(error instanceof WorldError)) throw error;
      printWarning(`dropped a client of port ${this.port}: ${error.message}`);
      this.drop();
    }
    return undefined;
  }

  drop(): void {
    this.clients.delete(this);
    this.socket.destroy();
  }
}

export class Listeners {
  private readonly queue: SourceQueue;
  private readonly servers = new Map<number, Server>();
  private readonly clients = new Set<Client>();
  private hasRefusedClient = false;

  constructor(queue: SourceQueue) {
    this.queue = queue;
  }

  async open(port: number): Promise<void> {
    const { createServer } = await import("node:net");
    const server = createServer((socket) => this.admit(port, socket));
    // A client that cannot be accepted does not end the program.
    server.on("error", () => undefined);
    try {
      await once(server.listen(port, LOOPBACK, MAX_CLIENTS), "listening");
    } catch (error) {
      throw socketError("listen on", port, error);
    }
    this.servers.set(port, server);
  }

  /** Closes the port and its clients. */
  close(port: number): void {
    this.servers.get(port)?.close();
    this.servers.delete(port);
    for (const client of this.clients) {
      if (client.port === port) client.drop();
    }
  }

  closeAll(): void {
    for (const port of this.servers.keys()) this.close(port);
  }

  private admit(port: number, socket: Socket): void {
    if (this.clients.size < MAX_CLIENTS) {
      new Client(port, socket, this.clients, this.queue);
      return;
    }
    if (!this.hasRefusedClient) printWarning(`refusing clients beyond ${MAX_CLIENTS} at once`);
    this.hasRefusedClient = true;
    socket.destroy();
  }
}
