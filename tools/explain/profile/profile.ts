/** Runs a program, and charges each allocation, array copy and missed reuse to a source line. */
import { inputUseOf } from "../../../src/ir/outside.js";
import type { Place } from "../../../src/support/diagnostics/diagnostic.js";
import type { EventScript } from "../../../src/events/events.js";
import { createScriptedWorld } from "../../../src/events/scripted.js";
import { borrowedMatchAt, makerOf, tokenSourceIn } from "../constructors.js";
import type { Program, Variable } from "../../../src/ir/ir.js";
import { memo } from "../../../src/support/memo.js";
import { PRIMITIVES } from "../../../src/ir/primitives.js";
import { type Node, isLetOf } from "../../../src/ir/walk.js";
import type { Counters } from "../../../src/trace/trace.js";
import type { Cell, Op, State } from "../../../interp/model.js";
import { ledgerOf } from "../../../interp/debugger/inspect/stack.js";
import { nameOf } from "../../../interp/debugger/inspect/values.js";
import { createMachine, execute } from "../../../interp/machine.js";
import { type MachineError, errorOf } from "../../../interp/run.js";
import { Callers } from "./callers.js";
import { Sharers } from "./sharers.js";

export interface Row {
  /** The user's line that was running, or whose call led here. */
  readonly place: Place | undefined;
  /** Where it happened, if that is in the library. */
  readonly inside: Place | undefined;
  count: number;
  /** The kinds of cell. */
  readonly names: Set<string>;
  /** Who else held the value, on the occasions that were looked at. */
  readonly sharers: Set<string>;
}

export interface Profile {
  /** Each is ranked, most first. */
  readonly allocations: readonly Row[];
  readonly copies: readonly Row[];
  readonly missedReuses: readonly Row[];
  readonly counters: Counters;
  readonly error: MachineError | undefined;
}

export interface ProfileOptions {
  readonly script: EventScript;
  readonly seed?: bigint;
  readonly userFiles: ReadonlySet<string>;
  readonly memoryBudget?: number;
}

type Table = Map<string, Row>;

function ranked(table: Table): Row[] {
  return [...table.values()].sort((left, right) => right.count - left.count);
}

class Profiler {
  private readonly state: State;
  private readonly allocations: Table = new Map();
  private readonly copies: Table = new Map();
  private readonly missedReuses: Table = new Map();
  private readonly sharers: Sharers;
  private readonly callers: Callers;
  private readonly borrowedMatches = new Map<Node, Variable | undefined>();

  constructor(program: Program, options: ProfileOptions) {
    const { script, seed, memoryBudget } = options;
    const world = createScriptedWorld(script, {
      seed,
      usesKeyboard: inputUseOf(program).usesKeyboard,
      write: () => undefined,
    });
    this.callers = new Callers(options.userFiles);
    this.state = createMachine(program, world, {
      memoryBudget,
      observer: (operation, cell, state) => {
        this.callers.observe(operation, cell, state);
        if (operation === "alloc") this.noteAllocation(cell);
      },
    });
    this.sharers = new Sharers(this.state);
  }

  run(): Profile {
    const { state } = this;
    let error: MachineError | undefined;
    try {
      while (state.op !== undefined) this.runOne(state.op);
    } catch (thrown) {
      error = errorOf(state, thrown);
    }
    return {
      allocations: ranked(this.allocations),
      copies: ranked(this.copies),
      missedReuses: ranked(this.missedReuses),
      counters: state.counters,
      error,
    };
  }

  private runOne(op: Op): void {
    const { state } = this;
    const { node } = op;
    this.callers.enter(state, op);
    const offered = node && tokenSourceIn(node)?.cell;
    if (offered && this.cellIn(op, offered).count !== 1) {
      this.sharers.note(node, this.cellIn(op, offered), offered);
    }
    if (node && isLetOf(node, "construct")) this.noteBorrowedMatch(op, node);
    const { arrayCopies } = state.counters;
    execute(state, 1);
    if (state.counters.arrayCopies !== arrayCopies) this.noteCopy(op);
  }

  private cellIn(op: Op, variable: Variable): Cell {
    const { stack, base, image } = this.state;
    return stack[base + image.codeOf(op.owner).slots.get(variable)!] as Cell;
  }

  private charge(table: Table, node: Node | undefined, cell: Cell | undefined, cause?: Node): void {
    const place = this.callers.current?.place ?? node?.place;
    const inside = node && place?.file !== node.place.file ? node.place : undefined;
    const key = `${place?.line} ${inside?.line} ${place?.file} ${inside?.file}`;
    const row = memo(table, key, (): Row => ({
      place,
      inside,
      count: 0,
      names: new Set(),
      sharers: new Set(),
    }));
    row.count++;
    if (cell) row.names.add(cell.layout.extents ? "array" : nameOf(cell.layout));
    if (cause) for (const sharer of this.sharers.foundAt(cause)) row.sharers.add(sharer);
  }

  /** Where callers keep a value, it is borrowed, and then no reuse is even tried. */
  private noteBorrowedMatch(op: Op, node: Node): void {
    const { image } = this.state;
    const matched = memo(this.borrowedMatches, node, () =>
      borrowedMatchAt(ledgerOf(image), { fn: image.codeOf(op.owner).source, node }),
    );
    if (!matched) return;
    const cell = this.cellIn(op, matched);
    this.sharers.note(node, cell, undefined);
    this.charge(this.missedReuses, node, cell, node);
  }

  /** A `reuse` allocates only when its token is empty. */
  private noteAllocation(cell: Cell): void {
    const { op, image } = this.state;
    const node = op?.node;
    this.charge(this.allocations, node, cell);
    if (!op || !node || !isLetOf(node, "reuse")) return;
    this.charge(
      this.missedReuses,
      node,
      cell,
      makerOf(image.codeOf(op.owner).source, node.value.token),
    );
  }

  /** The op has run, so a reference that it consumed is gone, and one that it borrowed is not. */
  private noteCopy(op: Op): void {
    const { node } = op;
    if (node && isLetOf(node, "primitive")) {
      const [array] = node.value.args;
      const isBorrowed = PRIMITIVES[node.value.name].operands[0] === "borrowed";
      if (array.kind === "variable") {
        this.sharers.note(node, this.cellIn(op, array), isBorrowed ? array : undefined);
      }
    }
    this.charge(this.copies, node, undefined, node);
  }
}

/** The program's own output is dropped. */
export function profileRun(program: Program, options: ProfileOptions): Profile {
  return new Profiler(program, options).run();
}
