/** The simulator's world on the process's own streams. `runtime-c/platform/hosted/` behaves alike. */
import type { WaitedOn } from "../../src/events/channels.js";
import type { CallResult, EventScript } from "../../src/events/events.js";
import { needsFormat2 } from "../../src/events/format.js";
import { type InputUse, inputUseOf, type Outside } from "../../src/ir/outside.js";
import { createScriptedWorld } from "../../src/events/scripted.js";
import type { Eventually, World, WorldEvent } from "../../src/events/world.js";
import { chooseSeed } from "../host/seed.js";
import { createLiveWorld } from "./live.js";
import { Recording } from "./recording.js";
import { keepingResults } from "./results.js";
import { Session } from "./session.js";

export interface WorldOptions {
  readonly outside: Outside;
  readonly script?: EventScript;
  readonly recordPath?: string;
  readonly seed?: bigint;
  readonly arguments?: readonly string[];
}

/** The scripted world, pausing between events for output and signals. */
function playScript(session: Session, script: EventScript, seed: bigint, use: InputUse): World {
  const write = (bytes: string): void => session.output.write(bytes);
  const calls = { write_error: (bytes: string): void => session.output.writeError(bytes) };
  const options = { seed, usesKeyboard: use.usesKeyboard, write, calls, real: session.features };
  const world = createScriptedWorld(script, options, session.channels);

  function nextEvent(isWaitedOn: WaitedOn): Eventually<WorldEvent | undefined> {
    const pause = session.isInterrupted ? session.close() : session.breathe();
    return pause ? pause.then(() => world.nextEvent(isWaitedOn)) : world.nextEvent(isWaitedOn);
  }

  return { ...world, nextEvent, breathe: () => session.breathe() };
}

/** `close` must be awaited however the run ends: it writes the last output. */
export function openWorld(options: WorldOptions): World & { close(): Promise<void> } {
  const { script, recordPath } = options;
  const seed = chooseSeed(options.seed, script);
  const start = { seed, isWhole: needsFormat2(options.outside) };
  const recording = recordPath === undefined ? undefined : new Recording(recordPath, start);
  const use = inputUseOf(options);
  const session = new Session(
    { arguments: options.arguments ?? [], outside: options.outside },
    recording,
  );
  const world = script
    ? playScript(session, script, seed, use)
    : createLiveWorld(session, seed, use);
  const record = (result: CallResult): void => {
    session.channels.recordTime();
    recording?.add(result);
  };
  return { ...(recording ? keepingResults(world, record) : world), close: () => session.close() };
}
