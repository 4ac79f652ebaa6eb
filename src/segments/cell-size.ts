/** The one size that a program's cells have. `docs/constant-time.md` has the measurements. */
import { surveyOf } from "../ir/analysis/call-graph.js";
import type { Program } from "../ir/ir.js";
import { MIN_CELL_WORDS } from "../ir/memory.js";
import { functionsByName } from "../ir/walk.js";

/** Every list cell pays for the room, so one long record must not raise the size further. */
const LARGEST_CHOICE = 5;

/** The least size at which nothing needs splitting, unless that is too large. */
export function chooseCellWords({ functions }: Program): number {
  const byName = functionsByName(functions);
  let words = MIN_CELL_WORDS;
  for (const fn of functions) {
    const { shapesBuilt, escaping } = surveyOf(fn);
    for (const { fields } of shapesBuilt) words = Math.max(words, fields.length);
    for (const name of escaping) words = Math.max(words, byName.get(name)!.params.length);
  }
  return Math.min(words, LARGEST_CHOICE);
}
