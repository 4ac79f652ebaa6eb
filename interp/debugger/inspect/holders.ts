/**
 * Who holds a cell. A variable holds it only if the code owns a reference through that variable, so
 * in a sound run the references found add up to the count, and a difference is the bug itself.
 */
import { formatPlace } from "../../../src/support/diagnostics/diagnostic.js";
import { counted } from "../../../src/support/diagnostics/wording.js";
import { printVariable } from "../../../src/ir/print.js";
import type { Variable } from "../../../src/ir/ir.js";
import { IMMORTAL, isReference } from "../../heap/cell.js";
import type { Cell, State, Value } from "../../model.js";
import { liveCells } from "../../heap/heap.js";
import { isOnFreeList } from "../../heap/pool.js";
import { type Frame, framesOf, ledgerOf, localsOf } from "./stack.js";
import { forEachHeld, nameOf } from "./values.js";
import { waitingEvents } from "../../signals/sent.js";

export type Root =
  | { readonly kind: "variable"; readonly variable: Variable; readonly frame: Frame }
  | { readonly kind: "machine"; readonly role: string };

export type Holder =
  | Root
  | {
      readonly kind: "field";
      readonly cell: Cell;
      readonly index: number;
      /** The nearest root that reaches `cell`, and the cells on the way, `cell` included. */
      readonly reach: Reach | undefined;
    };

interface Reach {
  readonly root: Root;
  readonly cells: number;
}

export interface Holding {
  /** One for each reference. */
  readonly holders: readonly Holder[];
  /** The variables that have the cell, and never owned a reference to it. */
  readonly borrowers: readonly Root[];
}

type RootVisitor = (value: Value, root: Root, references: number) => void;

function forEachMachineRoot(state: State, visit: RootVisitor): void {
  const hold = (value: Value, role: string): void => visit(value, { kind: "machine", role }, 1);
  // Once `main` has returned, the clean-up has dropped these.
  if (state.depth === 0) return;
  const { globals } = state.image.program;
  state.globals.forEach((value, index) => hold(value, `the global \`${globals[index].name}\``));
  for (const { signal, printer, port, callsProgram } of state.outputs) {
    const writer = port ? `an output to port ${port.number}` : "an output to the console";
    const role = callsProgram ? "an output that calls a function" : writer;
    hold(signal, role);
    if (callsProgram) hold(printer, role);
  }
  for (const { channel, value } of waitingEvents(state)) {
    for (const held of [channel, value]) hold(held, "an event that awaits its step");
  }
  for (const { signal } of state.retained) hold(signal, "the machine, until the signal updates");
  for (const cell of state.kept) hold(cell, "the machine, for an output that has finished");
  if (state.step === undefined) return;
  if (state.step.sentOn) hold(state.step.sentOn, "the step, as its channel");
  hold(state.step.value, "the step, as its event");
  for (const entry of state.step.cache ?? []) {
    for (const value of entry) hold(value, "the step's cache of shared Later values");
  }
}

function forEachRoot(state: State, visit: RootVisitor): void {
  for (const frame of framesOf(state)) {
    for (const { variable, value, owned } of localsOf(state, frame)) {
      visit(value, { kind: "variable", variable, frame }, owned);
    }
  }
  forEachMachineRoot(state, visit);
}

/** A live cell, or a freed one that something still claims to hold. */
export function findCell(state: State, id: number): Cell | undefined {
  const live = liveCells(state);
  let found = live.find((cell) => cell.id === id);
  if (found) return found;
  const consider = (value: Value): void => {
    if (isReference(value) && value.id === id) found = value;
  };
  forEachRoot(state, (value, _, references) => {
    if (references > 0) consider(value);
  });
  for (const cell of live) forEachHeld(cell, consider);
  return found;
}

/** Breadth first, so each cell gets its nearest root. */
function spread(reached: Map<Cell, Reach>): void {
  for (const [cell, { root, cells }] of reached) {
    forEachHeld(cell, (held) => {
      if (!reached.has(held)) reached.set(held, { root, cells: cells + 1 });
    });
  }
}

/** Routines do not say which of their slots own, so they only make up for what is missing. */
function routinesHolding(state: State, cell: Cell, missing: number): Root[] {
  const found: Root[] = [];
  for (const { op, base } of missing > 0 ? framesOf(state) : []) {
    const slots = op.node === undefined ? state.stack.slice(base, base + op.top).flat() : [];
    for (const slot of slots) {
      if (slot === cell) found.push({ kind: "machine", role: `the machine, ${op.owner}` });
    }
  }
  return found.slice(0, missing);
}

function isLoan({ image }: State, root: Root): boolean {
  if (root.kind !== "variable") return false;
  const { owner, node } = root.frame.op;
  return ledgerOf(image).isLoan(image.codeOf(owner).source, node!, root.variable);
}

/** Takes time in proportion to the heap and the stack. */
export function holdingOf(state: State, cell: Cell): Holding {
  const holders: Holder[] = [];
  const borrowers: Root[] = [];
  const reached = new Map<Cell, Reach>();
  forEachRoot(state, (value, root, references) => {
    if (!isReference(value) || value.count === IMMORTAL) return;
    if (references > 0 && !reached.has(value)) reached.set(value, { root, cells: 1 });
    if (value !== cell) return;
    if (references <= 0 && isLoan(state, root)) borrowers.push(root);
    for (let each = 0; each < references; each++) holders.push(root);
  });
  spread(reached);
  for (const owner of liveCells(state)) {
    forEachHeld(owner, (held, index) => {
      if (held === cell) {
        holders.push({ kind: "field", cell: owner, index, reach: reached.get(owner) });
      }
    });
  }
  return {
    holders: [...holders, ...routinesHolding(state, cell, cell.count - holders.length)],
    borrowers,
  };
}

export function describeHolder(holder: Holder): string {
  switch (holder.kind) {
    case "machine":
      return holder.role;
    case "variable": {
      const { op, number } = holder.frame;
      const place = op.node ? `, ${formatPlace(op.node.place)}` : "";
      return `${printVariable(holder.variable)} in ${op.owner} (frame ${number}${place})`;
    }
    case "field": {
      const { cell, index, reach } = holder;
      const field = `field ${index} of #${cell.id} ${nameOf(cell.layout)}`;
      if (isOnFreeList(cell)) return `${field}, which waits on the free list`;
      if (!reach) return `${field}, which no variable, global or output reaches`;
      const way = reach.cells > 1 ? ` through ${counted(reach.cells - 1, "other cell")}` : "";
      return `${field}, held by ${describeHolder(reach.root)}${way}`;
    }
  }
}
