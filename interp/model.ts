/**
 * The shape of a machine: its cells, signals, code and state. These types refer to each other, so
 * they stand together, below the files that work on them.
 */
import type { OutsideValue } from "../src/ir/outside.js";
import type { World, WorldEvent } from "../src/events/world.js";
import type {
  Instruction,
  IrFunction,
  Literal,
  Program,
  Shape,
  StepMode,
  Terminator,
  ValueRepr,
  Variable,
} from "../src/ir/ir.js";
import type { Random } from "../src/support/values/random.js";
import type { Counters, Snapshot } from "../src/trace/trace.js";
import type { Text } from "./heap/text.js";

/** A number while it is a safe integer, and never -0; otherwise a bigint. So `===` compares. */
export type Int = number | bigint;

export type Value = Int | Cell;

export type CellKind =
  | Shape["kind"]
  | "array"
  | "closure"
  | "string"
  | "slice"
  | "channel"
  | "indirection"
  | "token"
  | "unset";

/** What cells of one sort have in common. Never changed. */
export interface Layout {
  readonly kind: CellKind;
  readonly name: string;
  /** A shape's tag, or a channel's number. */
  readonly tag: number;
  /** A closure has only as many fields as it has captured. */
  readonly reprs: readonly ValueRepr[];
  readonly shape: Shape | undefined;
  /** A closure's function. */
  readonly code: Code | undefined;
  /** An array's shape. Its `reprs` has one entry, for all its elements. */
  readonly extents: readonly Int[] | undefined;
}

export interface Cell {
  readonly id: number;
  /** `IMMORTAL`, `FREED` or the number of references. */
  count: number;
  layout: Layout;
  fields: Value[];
  /** The bytes of a string or slice. */
  text: Text;
  /** Set on a signal or an indirection. */
  node: SignalNode | undefined;
  /** With a pool: it is or holds a signal, a channel or a `Later` cell, so it must die at once. */
  reactive: boolean;
  /** What the cell takes from the memory budget. */
  bytes: number;
  /** Scratch for walks over the heap: a stamp that the walk drew from the state. */
  mark: number;
  readonly allocatedAt: Op | undefined;
  /** Where it was freed, went on the free list, or became a token. */
  freedAt: Op | undefined;
  /** The live cells are linked in order of allocation. */
  older: Cell | undefined;
  newer: Cell | undefined;
}

export interface Hole {
  readonly root: Value;
  /** The cell whose field `index` is unset; nothing while the hole is the root. */
  readonly last: Cell | undefined;
  readonly index: number;
  /** With a pool: the latest cells, which become reactive if anything that goes below them is. */
  readonly undecided: Chain | undefined;
}

interface Chain {
  readonly cell: Cell;
  readonly above: Chain | undefined;
}

export interface Pool {
  /** Dead cells that still hold their fields. The last is handed out first. */
  readonly freeList: Cell[];
  /** For each array on the free list, how many of its leading elements it still holds. */
  readonly undropped: Map<Cell, number>;
  readonly cellWords: number;
  /** Of the heap limit. A cell on the free list still counts against it. */
  bytesLeft: number;
  readonly heapLimit: number;
}

/** A channel or a signal, as something to wait on. */
export interface Source {
  subscribers: Subscription | undefined;
  /** A signal's subscriptions to sources that may still fire. A channel has 1, for the world. */
  liveSources: number;
}

/** The tail of `listener` ticks when `source` fires. */
export interface Subscription {
  readonly source: Source;
  readonly listener: SignalNode;
  /** From a `watch`: it ticks only if the source's head is then `Some`. */
  readonly needsSome: boolean;
  /** Among the source's subscribers. */
  previous: Subscription | undefined;
  next: Subscription | undefined;
  /** The listener's next subscription. */
  sibling: Subscription | undefined;
}

export interface Port {
  readonly number: number;
  readonly connection: number;
}

/** An output and a retained signal each own their signal. */
export interface Output {
  readonly order: number;
  readonly signal: Cell;
  readonly printer: Cell;
  readonly port: Port | undefined;
  /** The printer is the program's function, which is owned and writes no line. */
  readonly callsProgram: boolean;
}

/** It owns both. */
export interface SentEvent {
  readonly channel: Cell;
  readonly value: Value;
}

export interface Retained {
  readonly order: number;
  readonly signal: Cell;
}

export interface SignalNode extends Source {
  readonly cell: Cell;
  readonly number: number;
  /** The cell may be older, if it was reused. */
  readonly madeAt: Op | undefined;
  previous: SignalNode | undefined;
  next: SignalNode | undefined;
  /** Labels rise along the signal list. */
  label: number;
  /** The epoch of its last update. */
  updatedIn: number;
  /** The last epoch in which it was known ahead of its turn to update. */
  sureIn: number;
  /** Its tail has ticked, and it waits for its turn. */
  due: boolean;
  subscriptions: Subscription | undefined;
  /** The indirections that point at it. */
  followers: Set<SignalNode> | undefined;
  outputs: Output[] | undefined;
  retained: Retained[] | undefined;
}

export interface SignalList {
  first: SignalNode | undefined;
  last: SignalNode | undefined;
  /** Nothing stands for the end. */
  cursor: SignalNode | undefined;
  size: number;
}

export interface Agenda {
  dueCount: number;
  /** Not sorted yet. Some may have had their turn. */
  readonly arrivals: SignalNode[];
  /** A binary heap by label. Relabelling keeps the order, so it keeps the heap. */
  readonly queue: SignalNode[];
}

/** Does one instruction and gives the next; nothing if the machine must wait or has finished. */
export type Handler = (state: State, op: Op) => Op | undefined;

export interface Op {
  readonly run: Handler;
  /** What follows it, and so where a call that it makes returns to. */
  next: Op | undefined;
  /** How many slots of the frame are in use. Its results go in the slots after those. */
  readonly top: number;
  /** The IR that it was decoded from, with its place. The machine's own routines have none. */
  readonly node: Instruction | Terminator | undefined;
  /** The name of its function, or what its routine does. */
  readonly owner: string;
}

/** Where a call, a branch or a jump goes. */
export interface Target {
  entry: Op | undefined;
}

/** Until its first call, a function's entry is an op that decodes it. */
export interface Code extends Target {
  readonly source: IrFunction;
  readonly arity: number;
  readonly slots: Map<Variable, number>;
}

/** A slot of the frame, or if negative the complement of an index into the image's literals. */
export type Operand = number;

/** A program as the machine runs it. It holds no state of a run. */
export interface Image {
  readonly program: Program;
  readonly mode: StepMode;
  readonly literals: Value[];
  /** The slots of the largest frame decoded so far, with the arguments of its calls. */
  largestFrame: number;
  codeOf(name: string): Code;
  globalIndex(name: string): number;
  layoutOf(shape: Shape): Layout;
  closureLayoutOf(name: string): Layout;
  /** The immortal string with these bytes. */
  stringOf(bytes: string): Cell;
  operandOf(literal: Literal): Operand;
}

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

export type Answer = WorldEvent | OutsideValue | undefined;

/** Besides values, the stack holds return addresses and what routines keep across a call. */
export type Slot = Value | Hole | Op | readonly Value[] | Output;

export interface Step {
  readonly event: WorldEvent;
  /** Of an event that the program sent. The step owns it. */
  readonly sentOn: Cell | undefined;
  readonly value: Value;
  /** The signal being updated. */
  current: SignalNode | undefined;
  /** Its update has passed on to another `Later` value than its tail. */
  leavesTail: boolean;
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

/**
 * All that a run changes, as plain data under one object. Only `image` (the decoded program, which
 * ops and layouts belong to) and `host` (the outside) are not part of a copy of the run.
 */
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
  /** The state signals that were made or updated since the last step began. */
  readonly writtenHeads: Set<SignalNode>;
  /** The signals with spare fields that are sure to update in this step, last first. */
  readonly holders: SignalNode[];
  /** The open channels, by number. */
  readonly channels: Map<number, Source>;
  /** These three are oldest first. */
  readonly outputs: Set<Output>;
  readonly retained: Set<Retained>;
  /** What finished signals held, and may still matter. Each is owned once. */
  readonly kept: Set<Cell>;
  /** A queue as two stacks: events are added to `newer`, and taken from `older`. */
  readonly queue: { older: SentEvent[]; newer: SentEvent[]; channelsMade: number };
  sweepKeptAt: number;
  /** How many outputs and retained signals there have been. */
  registered: number;
  step: Step | undefined;
  /** Rises after each step, which leaves no signal updated. */
  epoch: number;

  /** The port of the output that is printing, and its line so far. */
  port: Port | undefined;
  line: string;
  /** What has been written for the `show` that is under way. */
  captured: string | undefined;
  /** The bytes written and sent since the last moment. Kept only if moments are observed. */
  written: string;
  sent: { readonly port: number; readonly text: string }[];
  /** The signals numbered below this were made before the last `--debug-info` line. */
  signalsReported: number;
}

/** A primitive, which names the types of its own operands. One that gives nothing gives `Unit`. */
export type Operation = (state: State, ...operands: never[]) => Value | void;
