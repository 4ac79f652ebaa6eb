import { Channels, type WaitedOn } from "./channels.js";
import type { Advance, EventScript, ScriptEvent } from "./events.js";
import { replayCall, sealedCall } from "./results.js";
import { type CallHandlers, callsThrough } from "./world.js";
import type { RealOutside, World, WorldEvent } from "./world.js";

export interface ScriptedOptions {
  /** Overrides the script's seed. */
  readonly seed?: bigint;
  readonly usesKeyboard: boolean;
  write(bytes: string): void;
  /** For the other calls that are to be seen. */
  readonly calls?: Partial<CallHandlers>;
  /** Answers the features' calls, unless the script does. */
  readonly real?: RealOutside;
}

/** A world in virtual time whose events are all the script's. */
export function createScriptedWorld(
  script: EventScript,
  options: ScriptedOptions,
  channels = new Channels(),
): World {
  const { results } = script;
  const real = results === undefined ? options.real : undefined;
  const output = callsThrough({ write: (bytes) => options.write(bytes), ...options.calls });
  let callsMade = 0;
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
    real?.endStep();
    if (!channels.anyWaitedOn(isWaitedOn, true)) return undefined;
    let event = channels.nextCopy();
    while (event === undefined && position < script.events.length) {
      event = play(script.events[position]);
    }
    return event ?? (script.isWhole ? undefined : channels.endInput());
  }

  return {
    seed: BigInt.asUintN(64, options.seed ?? script.seed ?? 0n),
    call(row, args) {
      if (row.feature === undefined) return output(row, args);
      if (results !== undefined) return replayCall(results, callsMade++, row, args);
      return real ? real.call(row, args) : sealedCall(row, args, channels.now, script.arguments);
    },
    ...channels.drivenBy(real),
    nextEvent,
    breathe: () => undefined,
  };
}
