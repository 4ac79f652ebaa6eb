import { Channels, type WaitedOn } from "./channels.js";
import type { Advance, EventScript, ScriptEvent } from "./events.js";
import { type CallHandlers, callsThrough, type World, type WorldEvent } from "./world.js";

export interface ScriptedOptions {
  /** Overrides the script's seed. */
  readonly seed?: bigint;
  readonly usesKeyboard: boolean;
  write(bytes: string): void;
  /** For the other calls that are to be seen. */
  readonly calls?: Partial<CallHandlers>;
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
    return event.row.isKeys && !options.usesKeyboard ? undefined : channels.deliver(event);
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
    call: callsThrough({ write: (bytes) => options.write(bytes), ...options.calls }),
    open: (address) => channels.add(address),
    closeChannel: (channel) => void channels.close(channel),
    nextEvent,
    breathe: () => undefined,
  };
}
