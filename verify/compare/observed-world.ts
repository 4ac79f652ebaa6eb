import type { Program } from "../../src/ir/ir.js";
import { inputUseOf } from "../../src/ir/outside.js";
import type { EventScript } from "../../src/events/script.js";
import { createScriptedWorld } from "../../src/events/scripted.js";
import type { World } from "../../src/events/world.js";

export interface ObservedWorld {
  readonly world: World;
  /** The bytes so far of the two streams, and of the ports, each after its connection's number. */
  written(): { output: string; errorOutput?: string; sent: string };
}

/** A scripted world that keeps what the program writes. */
export function observeWorld(
  script: EventScript,
  program: Pick<Program, "outside">,
): ObservedWorld {
  let output = "";
  let errorOutput: string | undefined;
  let sent = "";
  const world = createScriptedWorld(script, {
    ...inputUseOf(program),
    write: (bytes) => (output += bytes),
    calls: {
      write_error: (bytes) => (errorOutput = (errorOutput ?? "") + bytes),
      send: (connection, bytes) => (sent += `${connection}: ${bytes}`),
    },
  });
  return {
    world,
    written: () => ({ output, errorOutput, sent }),
  };
}
