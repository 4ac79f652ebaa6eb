/** The ways a run ends early. A fault is a mistake in the IR, never in the source program. */
import { formatPlace, type Place } from "../src/support/diagnostics/diagnostic.js";
import type { Cell, Layout, Op } from "./model.js";
import { areAlike, FREED, IMMORTAL } from "./heap/cell.js";

export type FaultKind =
  | "use after free"
  | "double free"
  | "leak"
  | "wrong shape"
  /** Something that the IR asserts, and C takes on trust, does not hold. */
  | "false claim"
  | "malformed code";

export interface Fault {
  readonly kind: FaultKind;
  /** A place is missing where the machine itself acted, as in a step. */
  readonly cell?: { readonly id: number; readonly allocatedAt?: Place; readonly freedAt?: Place };
}

/** A runtime error at the place of the running instruction. */
export class ProgramError extends Error {}

/** A runtime error at the place of `main`. */
export class Exhausted extends Error {}

export class MachineFault extends Error {
  readonly fault: Fault;
  readonly cell: Cell | undefined;

  constructor(kind: FaultKind, detail: string, cell?: Cell) {
    super(`${kind}: ${detail}`);
    this.cell = cell;
    this.fault = {
      kind,
      cell: cell && {
        id: cell.id,
        allocatedAt: cell.allocatedAt?.node?.place,
        freedAt: cell.freedAt?.node?.place,
      },
    };
  }
}

/** `predicate` continues a sentence about the cell. */
export function faultOn(kind: FaultKind, cell: Cell, predicate = "is no longer live"): Error {
  const sort = `${cell.layout.kind} ${cell.layout.name}`.trimEnd();
  if (cell.count === IMMORTAL) return new MachineFault(kind, `an immortal ${sort} ${predicate}`);
  let history = `it was allocated ${describeSite(cell.allocatedAt)}`;
  if (cell.freedAt !== undefined) {
    history += ` and ${cell.count === FREED ? "freed" : "reset"} ${describeSite(cell.freedAt)}`;
  }
  return new MachineFault(kind, `cell #${cell.id} (${sort}) ${predicate}; ${history}`, cell);
}

function describeSite(op: Op | undefined): string {
  if (op?.node === undefined) return `by the machine (${op?.owner ?? "outside the run"})`;
  return `at ${formatPlace(op.node.place)} in ${op.owner}`;
}

/** A cell is not live once it is freed, nor while it is a token. */
export function checkLive(cell: Cell): void {
  if (cell.freedAt !== undefined) throw faultOn("use after free", cell);
}

/** An indirection passes for a signal. */
export function checkShape(cell: Cell, layout: Layout): void {
  checkLive(cell);
  if (cell.layout === layout || areAlike(cell.layout, layout)) return;
  if (cell.layout.kind === "indirection" && layout.kind === "signal") return;
  throw faultOn("wrong shape", cell, `is read as ${layout.kind} ${layout.name}`);
}
