import { Channels, type WaitedOn } from "./channels.js";
import type { Advance, EventScript, ScriptEvent } from "./events.js";
import type { World, WorldEvent } from "./world.js";

export interface ScriptedOptions {
  /** Overrides the script's seed. */
  readonly seed?: bigint;
  readonly usesKeyboard: boolean;
  write(bytes: string): void;
}

/** A world in virtual time that opens nothing and never waits. */
export function createScriptedWorld(
  script: EventScript,
  options: ScriptedOptions,
  channels = new Channels(),
): World {
  let position = 0;
  /** The time that the finished `advance` lines add up to. */
  let elapsed = 0n;
  let connections = 0;

  /** Fires one timer and stays on the line, or finishes the line. */
  function advance({ milliseconds, through = Infinity }: Advance): WorldEvent | undefined {
    const end = elapsed + milliseconds;
    const timer = channels.nextTimer;
    if (timer && (timer.due < end || (timer.due === end && timer.channel <= through))) {
      return channels.fire(timer);
    }
    channels.approach(end);
    elapsed = end;
    position++;
    return undefined;
  }

  function play(event: ScriptEvent): WorldEvent | undefined {
    if (event.kind === "advance") return advance(event);
    position++;
    return event.kind === "key" && !options.usesKeyboard ? undefined : channels.deliver(event);
  }

  function nextEvent(isWaitedOn: WaitedOn): WorldEvent | undefined {
    if (!channels.anyWaitedOn(isWaitedOn, true)) return undefined;
    let event = channels.nextCopy();
    while (event === undefined && position < script.events.length) {
      event = play(script.events[position]);
    }
    return event;
  }

  return {
    seed: BigInt.asUintN(64, options.seed ?? script.seed ?? 0n),
    write: (bytes) => options.write(bytes),
    openTimer: (period) => channels.openTimer(period),
    openPort: (port) => channels.openPort(port),
    closeChannel: (channel) => void channels.close(channel),
    connect: () => connections++,
    send: () => undefined,
    nextEvent,
    breathe: () => undefined,
  };
}
