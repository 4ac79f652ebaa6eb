/** What every panel is shown, and what it may ask for. */
import type { Place } from "../../../src/support/diagnostics/diagnostic.js";
import type { CellRow, SignalRow } from "../changes.js";
import { describeCell } from "../describe.js";
import { findCell, type FrameCell } from "../frame.js";
import type { Scene } from "../run-reader.js";

export interface View {
  readonly scene: Scene;
  /** The same moment of the other trace, if there is one. */
  readonly other: Scene | undefined;
  readonly cells: readonly CellRow[];
  readonly signals: readonly SignalRow[];
  /** The selected cell's allocation number. */
  readonly selected: number | undefined;
}

export interface Actions {
  goTo(moment: number): void;
  selectCell(id: number | undefined): void;
  showPlace(place: Place): void;
}

export interface Panel {
  /** `last` is what it was shown before. */
  show(view: View, last: View | undefined): void;
}

export const RUN_LETTERS = ["A", "B"] as const;

/** The other trace's version of a cell, if that is not the same. */
export function rivalOf({ scene, other }: View, id: number): string | undefined {
  if (other === undefined) return undefined;
  const [ours, theirs] = [scene, other].map(({ run, frame }) => {
    const cell: FrameCell | undefined = findCell(frame, id);
    return cell ? `count ${cell.count}, ${describeCell(run.sorts, cell)}` : "not live";
  });
  return ours === theirs ? undefined : theirs;
}
