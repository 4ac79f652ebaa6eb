/**
 * Follows a run, to know for which call in the user's source the machine is working. A step has
 * none of the user's frames on its stack, so a `Later` cell remembers the call that made it.
 */
import type { Place } from "../../../src/support/diagnostics/diagnostic.js";
import type { NotedPlace } from "../../../src/ir/notes.js";
import { getSlot } from "../../../interp/code/frames.js";
import type { Cell, HeapObserver, Op, Output, State } from "../../../interp/model.js";
import { ADVANCE } from "../../../interp/routines/advance.js";
import { NEXT_EVENT } from "../../../interp/routines/event-loop.js";
import { OUTPUT_TO_CONSOLE, OUTPUT_TO_PORT, PRINT } from "../../../interp/routines/outputs.js";

export interface UserCall {
  readonly place: Place;
  /** The call has returned, and this is work that it left for a step. */
  readonly isDeferred: boolean;
}

/** The calls behind a `Later` cell: one, or one for each part of a fused cell. */
type Makers = readonly (Place | undefined)[];

function deferred(place: Place | undefined): UserCall | undefined {
  return place && { place, isDeferred: true };
}

/** The scheduler calls a fused cell's update function without going through `ADVANCE`. */
function isUpdating(state: State, op: Op): boolean {
  const shape = (getSlot(state, 0) as Partial<Cell> | undefined)?.layout?.shape;
  return shape?.kind === "fused" && shape.update === op.owner;
}

export class Callers {
  /** Of the op that is about to run, or is running. */
  current: UserCall | undefined;

  /** By depth: the call that the frame runs for, and the makers of the cell that it advances. */
  private readonly calls: (UserCall | undefined)[] = [];
  private readonly advanced: (Makers | undefined)[] = [];
  private readonly makers = new WeakMap<Cell, Makers>();
  private readonly printedFor = new WeakMap<Cell, Place | undefined>();
  private depth = 0;
  /** The frame has run no instruction yet. */
  private isNewFrame = false;

  constructor(private readonly userFiles: ReadonlySet<string>) {}

  /** To be called before each op. */
  enter(state: State, op: Op): void {
    const { depth } = state;
    this.isNewFrame ||= depth > this.depth;
    while (this.depth < depth) this.startFrame(++this.depth, this.current);
    this.depth = depth;
    if (op === ADVANCE || (this.isNewFrame && isUpdating(state, op))) {
      this.startAdvancing(getSlot(state, 0) as Cell);
    }

    const { node } = op;
    if (node === undefined) this.followRoutine(state, op);
    else this.isNewFrame = false;
    this.current = (node && this.callAt(node.place)) ?? this.calls[depth];
    if (node?.kind === "tailCall" || node?.kind === "tailApply") this.calls[depth] = this.current;
  }

  readonly observe: HeapObserver = (operation, cell, { op }) => {
    if (operation !== "alloc" && operation !== "reuse") return;
    const { kind } = cell.layout;
    if (kind !== "laterapp" && kind !== "fused") return;
    const place: NotedPlace | undefined = op?.node?.place;
    const whole = this.current?.place;
    this.makers.set(
      cell,
      place?.parts?.map((part) => this.callAt(part)?.place ?? whole) ?? [whole],
    );
  };

  private startFrame(depth: number, call: UserCall | undefined, makers?: Makers): void {
    this.calls[depth] = call;
    this.advanced[depth] = makers;
  }

  private startAdvancing(later: Cell): void {
    const makers = this.makers.get(later);
    if (makers) this.startFrame(this.depth, deferred(makers[0]), makers);
  }

  private followRoutine(state: State, op: Op): void {
    if (op === NEXT_EVENT) {
      this.startFrame(this.depth, undefined);
    } else if (op === OUTPUT_TO_CONSOLE || op === OUTPUT_TO_PORT) {
      this.printedFor.set(getSlot(state, 0) as Cell, this.calls[this.depth]?.place);
    } else if (op === PRINT) {
      const { signal } = getSlot(state, 0) as Output;
      this.calls[this.depth] ??= deferred(this.printedFor.get(signal));
    }
  }

  private callAt(place: NotedPlace): UserCall | undefined {
    const { caller } = place;
    if (typeof caller === "number") return deferred(this.advanced[this.depth]?.[caller]);
    const own = caller ?? (this.userFiles.has(place.file) ? place : undefined);
    return own && { place: own, isDeferred: false };
  }
}
