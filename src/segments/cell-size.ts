/** The one size that a program's cells have. `docs/constant-time.md` says why. */
import { surveyOf } from "../ir/analysis/call-graph.js";
import type { CellPool, Program } from "../ir/ir.js";
import { MIN_CELL_WORDS } from "../ir/memory.js";
import { wordsOf } from "../ir/packing.js";
import { functionsByName } from "../ir/walk.js";

/** Every list cell pays for the room, so one long record must not raise the size further. */
const LARGEST_CHOICE = 5;

/** The least size at which nothing needs splitting, unless that is too large. */
export function chooseCellWords({ functions, packing }: Program): number {
  const byName = functionsByName(functions);
  let words = MIN_CELL_WORDS;
  for (const fn of functions) {
    const { shapesBuilt, escaping } = surveyOf(fn);
    for (const shape of shapesBuilt) words = Math.max(words, wordsOf(packing, shape));
    for (const name of escaping) words = Math.max(words, byName.get(name)!.params.length);
  }
  return Math.min(words, LARGEST_CHOICE);
}

/** Once fields are packed, a smaller cell may do. A size that was asked for stays. */
export function shrinkCells(program: Program, wanted: Partial<CellPool>): Program {
  const { pool, packing } = program;
  if (!pool || !packing || wanted.cellWords !== undefined) return program;
  return { ...program, pool: { ...pool, cellWords: chooseCellWords(program) } };
}
