import { once } from "node:events";
import type { Server, Socket } from "node:net";
import { type Endpoint, formatEndpoint } from "./endpoint.js";

const BACKLOG = 4096;

/** What a listener asks of the network that it belongs to. */
export interface ListenerHost {
  wake(): void;
  /** Gives the socket a number, and closes it unless the next step opens that. */
  offer(socket: Socket): bigint;
}

/** One listening port of `std/net`. */
export class Listener {
  private readonly host: ListenerHost;
  private server?: Server;
  private readonly waiting: Socket[] = [];
  private owesEnded = false;

  constructor(host: ListenerHost) {
    this.host = host;
  }

  async listen(endpoint: Endpoint): Promise<void> {
    const { createServer } = await import("node:net");
    const options = { allowHalfOpen: true, pauseOnConnect: true, noDelay: true };
    const server = createServer(options, (socket) => {
      this.waiting.push(socket);
      this.host.wake();
    });
    await once(server.listen({ ...endpoint, backlog: BACKLOG }), "listening");
    // A client that could not be accepted is lost, and the port goes on.
    server.on("error", () => undefined);
    this.server = server;
  }

  address(): string {
    const address = this.server?.address();
    return typeof address === "object" ? formatEndpoint(address?.address, address?.port) : "";
  }

  close(): void {
    if (this.server === undefined) return;
    this.server.close();
    this.server = undefined;
    for (const socket of this.waiting.splice(0)) socket.destroy();
    this.owesEnded = true;
    this.host.wake();
  }

  next(): string | undefined {
    const socket = this.waiting.shift();
    if (socket !== undefined) return `A${this.host.offer(socket)}`;
    if (!this.owesEnded) return undefined;
    this.owesEnded = false;
    return "E";
  }
}
