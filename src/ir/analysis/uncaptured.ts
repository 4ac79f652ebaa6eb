import type { FusedShape } from "../ir.js";

/** The sources that a fused cell's code gets only if they ticked. A sole source always has. */
export function uncapturedSourcesOf({ uncaptured, sources }: FusedShape): readonly number[] {
  return uncaptured ?? (sources === 1 ? [0] : []);
}
