/**
 * A run that can be wound to any time. Time counts moves. A move is one IR instruction, or the
 * start of a step, with whatever the machine's own routines do before the next of either. Going
 * back restores a checkpoint and runs forward from there, which repeats the run exactly.
 */
import { inputUseOf } from "../../../src/ir/outside.js";
import type { EventScript } from "../../../src/events/events.js";
import type { RealOutside } from "../../../src/events/world.js";
import type { Program } from "../../../src/ir/ir.js";
import { decodeFunction } from "../../code/decode-function.js";
import type { Cell, HeapOperation, Op, State } from "../../model.js";
import { createMachine, execute } from "../../machine.js";
import { NEXT_EVENT } from "../../routines/event-loop.js";
import { type MachineError, errorOf } from "../../run.js";
import { waitedOnTest } from "../../signals/scheduler.js";
import { type Effect, effectOf } from "../inspect/effects.js";
import {
  type Checkpoint,
  type CheckpointLimits,
  Checkpoints,
  DEFAULT_LIMITS,
} from "./checkpoints.js";
import { type Input, ReplayWorld } from "./replay-world.js";
import { Snapshot } from "./snapshot.js";

export interface TimelineOptions {
  readonly script?: EventScript;
  readonly seed?: bigint;
  /** Makes the calls that the script does not answer, each once. */
  readonly real?: RealOutside;
  readonly memoryBudget?: number;
  readonly limits?: CheckpointLimits;
  /** Gets each piece of output once, however often the run passes it. */
  write(bytes: string, port?: number): void;
}

export type EffectListener = (effect: Effect) => void;

/** The most effects of one move that are remembered. */
const MOST_EFFECTS = 12;

/** What the timeline itself must wind back. */
interface Position {
  time: number;
  /** The last move: where it began, its first effects, and how many it had. */
  movedFrom: Op | undefined;
  effects: Effect[] | undefined;
  effectCount: number;
  error: MachineError | undefined;
}

export class Timeline {
  readonly state: State;
  readonly checkpoints: Checkpoints;
  /** The latest time that the run has reached. */
  frontier = 0;
  /** All the moves made, replays included. */
  movesMade = 0;

  private readonly now: Position = {
    time: 0,
    movedFrom: undefined,
    effects: undefined,
    effectCount: 0,
    error: undefined,
  };
  private readonly outside: ReplayWorld;
  private listener: EffectListener | undefined;
  private checkpointDue = 0;

  constructor(program: Program, options: TimelineOptions) {
    const { script, memoryBudget } = options;
    this.outside = new ReplayWorld({
      script,
      seed: options.seed ?? script?.seed ?? 0n,
      usesKeyboard: inputUseOf(program).usesKeyboard,
      real: options.real,
      isFirstPass: () => this.now.time === this.frontier,
      write: (bytes, port) => {
        if (this.now.time === this.frontier) options.write(bytes, port);
      },
    });
    this.state = createMachine(program, this.outside.world, {
      memoryBudget,
      observer: (operation, cell) => this.observe(operation, cell),
    });
    // Decoding on first call would grow the stack in the first pass and not in a replay.
    const { image } = this.state;
    for (const { name } of program.functions) decodeFunction(image, image.codeOf(name));
    execute(this.state, 1);
    this.checkpoints = new Checkpoints(options.limits ?? DEFAULT_LIMITS);
    this.addCheckpoint();
  }

  get position(): Readonly<Position> {
    return this.now;
  }

  get time(): number {
    return this.now.time;
  }

  get hasEnded(): boolean {
    return this.state.status !== undefined || this.now.error !== undefined;
  }

  get isBetweenSteps(): boolean {
    return this.state.op === NEXT_EVENT && !this.hasEnded;
  }

  /** Makes one move. Gives false at the end, or if the program waits for an event to be typed. */
  advance(listener?: EffectListener, typedOnly = false): boolean {
    if (!this.move(listener, typedOnly)) return false;
    if (this.now.time >= this.checkpointDue) {
      this.checkpointDue = this.checkpoints.dueAfter(this.now.time);
      if (this.now.time >= this.checkpointDue) this.addCheckpoint();
    }
    return true;
  }

  /** Goes to a time that the run has reached before. */
  seek(time: number): void {
    const checkpoint = this.checkpoints.latestUpTo(time);
    if (time < this.time || checkpoint.time > this.time) this.restore(checkpoint);
    while (this.time < time && this.advance());
  }

  /** Runs from a checkpoint to `end` again, calling `onMove` after each move, and stays there. */
  replay(from: Checkpoint, end: number, listener: EffectListener, onMove?: () => void): void {
    this.restore(from);
    while (this.time < end && this.move(listener, false)) onMove?.();
  }

  /** Typing in the past starts another future. */
  type(input: Input): void {
    if (this.time < this.frontier) {
      this.outside.forgetTypedFrom(this.time);
      this.checkpoints.forgetAfter(this.time);
      this.frontier = this.time;
    }
    this.outside.type(this.time, input);
  }

  private move(listener: EffectListener | undefined, typedOnly: boolean): boolean {
    if (this.hasEnded) return false;
    const { state, now } = this;
    let { base, depth } = state;
    this.listener = listener;
    try {
      // The program's own events go first, and an outside one made ready now would be lost.
      const { older, newer } = state.queue;
      const asksWorld = state.op === NEXT_EVENT && older.length + newer.length === 0;
      const waits = asksWorld && !this.outside.prepare(now.time, waitedOnTest(state), typedOnly);
      if (waits) return false;
      now.movedFrom = state.op;
      now.effects = undefined;
      now.effectCount = 0;
      do {
        ({ base, depth } = state);
        execute(state, 1);
      } while (state.op !== undefined && state.op.node === undefined && state.op !== NEXT_EVENT);
    } catch (thrown) {
      // The op that failed may have begun a call. Its own frame is the one to look at.
      Object.assign(state, { base, depth });
      now.error = errorOf(state, thrown);
    }
    this.movesMade++;
    if (++now.time > this.frontier) this.frontier = now.time;
    return true;
  }

  private observe(operation: HeapOperation, cell: Cell): void {
    const { now, listener } = this;
    const isKept = now.effectCount++ < MOST_EFFECTS;
    if (!isKept && listener === undefined) return;
    const effect = effectOf(operation, cell, this.state, now.time + 1);
    if (isKept) (now.effects ??= []).push(effect);
    listener?.(effect);
  }

  private addCheckpoint(): void {
    const snapshot = new Snapshot(this.state, [this.now, this.outside.progress]);
    this.checkpoints.add({ time: this.time, allocs: this.state.counters.allocs, snapshot });
    this.checkpointDue = this.checkpoints.dueAfter(this.time);
  }

  private restore({ time, snapshot }: Checkpoint): void {
    snapshot.restore();
    this.checkpointDue = this.checkpoints.dueAfter(time);
  }
}
