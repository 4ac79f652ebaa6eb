/** Streams whose lines are the messages for an address, such as the clients of a port. */
import type { Readable } from "node:stream";
import { type Address, type Message, messageOf } from "../../src/events/events.js";
import { InputDecoder } from "../../src/events/input.js";
import { LIMITS } from "../../src/events/limits.js";
import { WorldError } from "../../src/events/world.js";
import { printWarning } from "../host/report.js";
import { feed, type Source, type SourceQueue } from "./sources.js";

class Client implements Source {
  private readonly decoder = new InputDecoder({ lines: true, keys: false });

  /** It is in `clients` until it is dropped. */
  constructor(
    readonly address: Address,
    private readonly stream: Readable,
    private readonly clients: Set<Client>,
    queue: SourceQueue,
  ) {
    feed(stream, this.decoder, () => queue.add(this));
  }

  next(): Message | undefined {
    if (!this.clients.has(this)) return undefined;
    const { row, argument } = this.address;
    try {
      const line = this.decoder.next();
      if (line !== undefined) return messageOf(row, line.value, argument);
      if (this.decoder.isExhausted) this.drop();
      else this.stream.resume();
    } catch (error) {
      if (!(error instanceof WorldError)) throw error;
      printWarning(`dropped a client of ${row.name} ${argument}: ${error.message}`);
      this.drop();
    }
    return undefined;
  }

  drop(): void {
    this.clients.delete(this);
    this.stream.destroy();
  }
}

export class Clients {
  private readonly clients = new Set<Client>();
  private hasRefusedClient = false;

  constructor(private readonly queue: SourceQueue) {}

  /** Takes over the stream, and closes it at once if there are too many. */
  add(address: Address, stream: Readable): void {
    if (this.clients.size < LIMITS.maxClients) {
      this.clients.add(new Client(address, stream, this.clients, this.queue));
      return;
    }
    if (!this.hasRefusedClient) {
      printWarning(`refusing clients beyond ${LIMITS.maxClients} at once`);
    }
    this.hasRefusedClient = true;
    stream.destroy();
  }

  close({ row, argument }: Address): void {
    for (const client of this.clients) {
      if (client.address.row === row && client.address.argument === argument) client.drop();
    }
  }

  closeAll(): void {
    for (const client of this.clients) client.drop();
  }
}
