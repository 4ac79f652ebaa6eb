import type { InputUse } from "../../src/events/input.js";
import type { World } from "../../src/events/world.js";
import { Connections } from "./connections.js";
import { Listeners } from "./listeners.js";
import { Scheduler } from "./scheduler.js";
import type { Session } from "./session.js";
import { SourceQueue } from "./sources.js";
import { StandardInput } from "./standard-input.js";

/** A world of real input, real time and real sockets. */
export function createLiveWorld(session: Session, seed: bigint, use: InputUse): World {
  const { channels, output } = session;
  const sources = new SourceQueue(session.wakeup.wake);
  const input = new StandardInput(use, sources, output);
  const scheduler = new Scheduler(session, sources, input);
  const listeners = new Listeners(sources);
  const connections = new Connections(() => session.isInterrupted);

  session.resources = {
    flush: () => connections.flush(),
    release(): void {
      input.close();
      listeners.closeAll();
    },
    drain: () => connections.drain(),
  };

  return {
    seed,
    write: (bytes) => output.write(bytes),
    openTimer: (period) => channels.openTimer(period),
    async openPort(port): Promise<number> {
      if (!channels.isPortOpen(port)) await listeners.open(port);
      return channels.openPort(port);
    },
    closeChannel(channel): void {
      const port = channels.close(channel);
      if (port !== undefined) listeners.close(port);
    },
    connect: (port) => connections.connect(port, channels.isPortOpen(port)),
    send: (connection, bytes) => connections.send(connection, bytes),
    disconnect: (connection) => connections.finish(connection),
    nextEvent: (isWaitedOn) => scheduler.nextEvent(isWaitedOn),
    breathe: () => session.breathe(),
  };
}
