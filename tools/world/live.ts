import type { Address } from "../../src/events/events.js";
import { type CallHandlers, callsThrough } from "../../src/events/world.js";
import type { Eventually, World, WorldEvent } from "../../src/events/world.js";
import { CHANNELS, type InputUse, type OpenedName } from "../../src/ir/outside.js";
import { Clients } from "./clients.js";
import { Connections } from "./connections.js";
import { Listeners } from "./listeners.js";
import { Scheduler } from "./scheduler.js";
import type { Session } from "./session.js";
import { StandardInput } from "./standard-input.js";

/** The live side of a row: it opens with an address's first channel, and closes with its last. */
interface Driver {
  open(address: Address): Eventually<void>;
  close(address: Address): void;
}

/** A world of real input, real time and real sockets. */
export function createLiveWorld(session: Session, seed: bigint, use: InputUse): World {
  const { channels, features, output, sources } = session;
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

  const callOutput = callsThrough(calls);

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
    call: (row, args) => (row.feature ? features.call(row, args) : callOutput(row, args)),
    ...channels.drivenBy({
      open: (address) => (drivers[address.row.name] ?? features).open(address),
      close: (address) => (drivers[address.row.name] ?? features).close(address),
    }),
    nextEvent(isWaitedOn): Eventually<WorldEvent | undefined> {
      features.endStep();
      return scheduler.nextEvent(isWaitedOn);
    },
    breathe: () => session.breathe(),
  };
}
