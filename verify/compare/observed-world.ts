import type { EventScript } from "../../src/events/script.js";
import { createScriptedWorld } from "../../src/events/scripted.js";
import type { World } from "../../src/events/world.js";

export interface ObservedWorld {
  readonly world: World;
  /** The bytes so far of standard output, and of the ports, each after its connection's number. */
  written(): { output: string; sent: string };
}

/** A scripted world that keeps what the program writes. */
export function observeWorld(script: EventScript, usesKeyboard: boolean): ObservedWorld {
  let output = "";
  let sent = "";
  const scripted = createScriptedWorld(script, {
    usesKeyboard,
    write: (bytes) => (output += bytes),
  });
  return {
    world: { ...scripted, send: (connection, bytes) => (sent += `${connection}: ${bytes}`) },
    written: () => ({ output, sent }),
  };
}
