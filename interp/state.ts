/**
 * All that a run changes, as plain data under one object. Only `image` (the decoded program, which
 * ops and layouts belong to) and `host` (the outside) are not part of a copy of the run.
 */
import { CONSOLE_CHANNEL, KEYBOARD_CHANNEL } from "../src/events/world.js";
import type { World, WorldEvent } from "../src/events/world.js";
import type { Counters, Snapshot } from "../src/trace/trace.js";
import { createRandom } from "../src/support/values/random.js";
import type { Random } from "../src/support/values/random.js";
import type { Image } from "./code/image.js";
import type { Op } from "./code/op.js";
import { UNSET } from "./heap/cell.js";
import type { Cell, Value } from "./heap/cell.js";
import type { Hole } from "./heap/holes.js";
import { createPool } from "./heap/pool.js";
import type { Pool } from "./heap/pool.js";
import { createAgenda } from "./signals/agenda.js";
import type { Agenda } from "./signals/agenda.js";
import { createSignalList } from "./signals/list.js";
import type { SignalList } from "./signals/list.js";
import { createSource } from "./signals/node.js";
import type { Output, Port, Retained, SignalNode, Source } from "./signals/node.js";

export type HeapOperation = "alloc" | "inc" | "dec" | "reset" | "reuse" | "free";

/** Called as each operation happens; `state.op` is the instruction that does it. */
export type HeapObserver = (operation: HeapOperation, cell: Cell, state: State) => void;

/** Called at each moment that a trace has a snapshot of, while the state is as that shows it. */
export type MomentObserver = (at: Snapshot["at"], state: State) => void;

export interface Host {
  readonly world: World;
  readonly observer: HeapObserver | undefined;
  readonly onMoment: MomentObserver | undefined;
  readonly debugInfo: boolean;
  readonly infoHeap: boolean;
  /** The world's promise, while the machine waits for it. */
  awaited: Promise<Answer> | undefined;
  /** Wall-clock milliseconds, for `--info-heap`. */
  stepStart: number;
  stepTime: number;
}

export type Answer = WorldEvent | number | undefined;

/** Besides values, the stack holds return addresses and what routines keep across a call. */
export type Slot = Value | Hole | Op | readonly Value[] | Output;

export interface Step {
  readonly event: WorldEvent;
  readonly value: Value;
  /** The signal being updated. */
  current: SignalNode | undefined;
  /** The results of the shared `Later` values advanced so far, oldest first. */
  cache: Map<Cell, Value> | undefined;
  /** Those whose signal is updated, in any order. */
  readonly outputs: Output[];
  /** Those whose signal is updated or has finished, in any order. */
  readonly retained: Retained[];
  readonly finishedOutputs: Output[];
  /** The marks that record on a `Later` cell whether it ticked in this step. */
  readonly tickedMark: number;
  readonly silentMark: number;
  quits: boolean;
}

export interface State {
  readonly image: Image;
  readonly host: Host;

  /** The running instruction; between runs, the next one. Nothing when waiting or finished. */
  op: Op | undefined;
  /** A frame's slots start at `base`. Just below is the op that called it. */
  readonly stack: Slot[];
  base: number;
  depth: number;
  /** Where to go on when the world has answered, and its answer. */
  resume: Op | undefined;
  answer: Answer;
  /** Set when the clean-up is done. */
  status: number | undefined;
  instructions: number;

  readonly counters: Counters;
  newest: Cell | undefined;
  /** Absent if cells are freed eagerly. */
  readonly pool: Pool | undefined;
  /** The cells that a drop has yet to destroy. */
  readonly dying: Cell[];
  /** Scratch for walks over a `Later` value. Like `dying`, empty between ops. */
  readonly walkCells: Cell[];
  readonly walkParts: number[];
  freeBytes: number;
  lastMark: number;
  /** Those initialised so far. */
  readonly globals: Value[];
  readonly random: Random;

  readonly signals: SignalList;
  readonly agenda: Agenda;
  /** The open channels, by number. */
  readonly channels: Map<number, Source>;
  /** These three are oldest first. */
  readonly outputs: Set<Output>;
  readonly retained: Set<Retained>;
  /** What finished signals held, and may still matter. Each is owned once. */
  readonly kept: Set<Cell>;
  sweepKeptAt: number;
  /** How many outputs and retained signals there have been. */
  registered: number;
  step: Step | undefined;
  /** Rises after each step, which leaves no signal updated. */
  epoch: number;

  /** The port of the output that is printing, and its line so far. */
  port: Port | undefined;
  line: string;
  /** The bytes written and sent since the last moment. Kept only if moments are observed. */
  written: string;
  sent: { readonly port: number; readonly text: string }[];
  /** The signals numbered below this were made before the last `--debug-info` line. */
  signalsReported: number;
}

export function createState(image: Image, host: Host, start: Op, memoryBudget: number): State {
  return {
    image,
    host,
    op: start,
    stack: [UNSET],
    base: 0,
    depth: 0,
    resume: undefined,
    answer: undefined,
    status: undefined,
    instructions: 0,
    counters: createCounters(),
    newest: undefined,
    pool: image.program.pool && createPool(image.program.pool),
    dying: [],
    walkCells: [],
    walkParts: [],
    freeBytes: memoryBudget,
    lastMark: 0,
    globals: [],
    random: createRandom(host.world.seed),
    signals: createSignalList(),
    agenda: createAgenda(),
    channels: new Map([
      [CONSOLE_CHANNEL, createSource()],
      [KEYBOARD_CHANNEL, createSource()],
    ]),
    outputs: new Set(),
    retained: new Set(),
    kept: new Set(),
    sweepKeptAt: 0,
    registered: 0,
    step: undefined,
    epoch: 1,
    port: undefined,
    line: "",
    written: "",
    sent: [],
    signalsReported: 0,
  };
}

function createCounters(): Counters {
  return {
    steps: 0,
    allocs: 0,
    frees: 0,
    reuses: 0,
    incs: 0,
    decs: 0,
    peakLive: 0,
    liveAtExit: 0,
    signalsCreated: 0,
    signalsVisited: 0,
    peakSignals: 0,
    arrayAllocs: 0,
    arrayCopies: 0,
    maxRelease: 0,
  };
}

/** A mark that no cell bears yet. */
export function freshMark(state: State): number {
  return ++state.lastMark;
}
