/** Which seed a run gets. Every command asks here, so each replays a script as the others do. */
import type { EventScript } from "../../src/events/events.js";

/** Node seeds `Math.random` from the system's entropy, and `node:crypto` is slow to load. */
function entropy(): bigint {
  const half = (): bigint => BigInt(Math.floor(Math.random() * 2 ** 32));
  return (half() << 32n) | half();
}

/** `option` is that of `--seed`, and `script` that of `--events`. */
export function chooseSeed(option: bigint | undefined, script: EventScript | undefined): bigint {
  if (option !== undefined) return option;
  return script === undefined ? entropy() : (script.seed ?? 0n);
}
