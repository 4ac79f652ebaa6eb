import type { Address } from "../../src/events/events.js";
import { type CallHandlers, callsThrough } from "../../src/events/world.js";
import type { Eventually, World } from "../../src/events/world.js";
import { CHANNELS, type InputUse, type OpenedName } from "../../src/ir/outside.js";
import { Clients } from "./clients.js";
import { Connections } from "./connections.js";
import { Listeners } from "./listeners.js";
import { Scheduler } from "./scheduler.js";
import type { Session } from "./session.js";
import { SourceQueue } from "./sources.js";
import { StandardInput } from "./standard-input.js";

/** The live side of a row: it opens with an address's first channel, and closes with its last. */
interface Driver {
  open(address: Address): Eventually<void>;
  close(address: Address): void;
}

/** A world of real input, real time and real sockets. */
export function createLiveWorld(session: Session, seed: bigint, use: InputUse): World {
  const { channels, output } = session;
  const sources = new SourceQueue(session.wakeup.wake);
  const input = new StandardInput(use, sources, output);
  const scheduler = new Scheduler(session, sources, input);
  const clients = new Clients(sources);
  const listeners = new Listeners(clients);
  const connections = new Connections(() => session.isInterrupted);

  const calls: CallHandlers = {
    write: (bytes) => output.write(bytes),
    write_error: (bytes) => output.writeError(bytes),
    async connect(port): Promise<bigint> {
      const isOurs = channels.isOpen({ row: CHANNELS.port, argument: port });
      return BigInt(await connections.connect(Number(port), isOurs));
    },
    send: (connection, bytes) => connections.send(Number(connection), bytes),
    disconnect: (connection) => connections.finish(Number(connection)),
  };
  const drivers: Readonly<Partial<Record<string, Driver>>> = {
    port: listeners,
  } satisfies Partial<Record<OpenedName, Driver>>;

  session.resources = {
    flush: () => connections.flush(),
    release(): void {
      input.close();
      listeners.closeAll();
      clients.closeAll();
    },
    drain: () => connections.drain(),
  };

  return {
    seed,
    call: callsThrough(calls),
    open(address): Eventually<number> {
      const driver = drivers[address.row.name];
      if (driver === undefined || channels.isOpen(address)) return channels.add(address);
      return Promise.resolve(driver.open(address)).then(() => channels.add(address));
    },
    closeChannel(channel): void {
      const address = channels.close(channel);
      if (address !== undefined) drivers[address.row.name]?.close(address);
    },
    nextEvent: (isWaitedOn) => scheduler.nextEvent(isWaitedOn),
    breathe: () => session.breathe(),
  };
}
