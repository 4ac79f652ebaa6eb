/** Listening on loopback TCP ports. */
import { once } from "node:events";
import type { Server } from "node:net";
import type { Address } from "../../src/events/events.js";
import { LIMITS } from "../../src/events/limits.js";
import { WorldError } from "../../src/events/world.js";
import { describeError } from "../host/failure.js";
import type { Clients } from "./clients.js";

export const LOOPBACK = "127.0.0.1";

export function socketError(action: string, port: number, error: unknown): WorldError {
  const isInUse = (error as NodeJS.ErrnoException).code === "EADDRINUSE";
  const reason = isInUse ? "it is in use" : describeError(error);
  return new WorldError(`cannot ${action} port ${port}: ${reason}`);
}

export class Listeners {
  private readonly servers = new Map<bigint, Server>();

  constructor(private readonly clients: Clients) {}

  async open(address: Address): Promise<void> {
    const port = Number(address.argument);
    const { createServer } = await import("node:net");
    const server = createServer((socket) => this.clients.add(address, socket));
    // A client that cannot be accepted does not end the program.
    server.on("error", () => undefined);
    try {
      await once(server.listen(port, LOOPBACK, LIMITS.maxClients), "listening");
    } catch (error) {
      throw socketError("listen on", port, error);
    }
    this.servers.set(address.argument, server);
  }

  /** Closes the port and its clients. */
  close(address: Address): void {
    this.servers.get(address.argument)?.close();
    this.servers.delete(address.argument);
    this.clients.close(address);
  }

  closeAll(): void {
    for (const server of this.servers.values()) server.close();
    this.servers.clear();
  }
}
