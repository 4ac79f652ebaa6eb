/**
 * A world in virtual time that can be wound back: all that it changes is plain data in `progress`,
 * which checkpoints save with the machine. Its events are those of a script, and before them those
 * typed in, each with the time at which it was typed.
 */
import { Channels, type WaitedOn } from "../../../src/events/channels.js";
import type { EventScript, ScriptEvent } from "../../../src/events/events.js";
import { replayCall, sealedCall } from "../../../src/events/results.js";
import { createScriptedWorld } from "../../../src/events/scripted.js";
import { callsThrough, type RealOutside } from "../../../src/events/world.js";
import type { Eventually, World, WorldEvent } from "../../../src/events/world.js";
import type { CallRow, OutsideValue } from "../../../src/ir/outside.js";
import { OnceOutside } from "./once-outside.js";

export type Input = ScriptEvent | { readonly kind: "end" };

export interface ReplayOptions {
  /** Without one, the input stays open until `end` is typed. */
  readonly script?: EventScript;
  readonly seed: bigint;
  readonly usesKeyboard: boolean;
  /** Answers the features' calls, unless the script does. */
  readonly real?: RealOutside;
  /** Whether the run is at a time that it has not passed before. */
  isFirstPass(): boolean;
  write(bytes: string, port?: number): void;
}

interface Progress {
  readonly channels: Channels;
  scriptPlayed: number;
  typedPlayed: number;
  answersTaken: number;
  /** The time that the finished `advance` lines add up to. */
  elapsed: bigint;
  /** Where the typed `advance` that is under way ends. */
  typedEnd: bigint | undefined;
  /** What `nextEvent` will give. */
  next: WorldEvent | undefined;
}

export class ReplayWorld {
  readonly progress: Progress = {
    channels: new Channels(),
    scriptPlayed: 0,
    typedPlayed: 0,
    answersTaken: 0,
    elapsed: 0n,
    typedEnd: undefined,
    next: undefined,
  };
  readonly world: World;
  private readonly real?: OnceOutside;
  private typed: { readonly time: number; readonly input: Input }[] = [];

  constructor(private readonly options: ReplayOptions) {
    const { progress } = this;
    if (options.real && options.script?.results === undefined) {
      this.real = new OnceOutside(options.real, progress, () => options.isFirstPass());
    }
    const output = callsThrough({
      write: (bytes) => options.write(bytes),
      write_error: (bytes) => options.write(bytes),
      connect: (port) => port,
      send: (port, bytes) => options.write(bytes, Number(port)),
    });
    this.world = {
      ...this.scripted([]),
      ...progress.channels.drivenBy(this.real),
      call: (row, args): Eventually<OutsideValue> =>
        row.feature ? this.answer(row, args) : output(row, args),
      nextEvent: () => this.progress.next,
    };
  }

  type(time: number, input: Input): void {
    this.typed.push({ time, input });
  }

  forgetTypedFrom(time: number): void {
    this.typed = this.typed.filter((each) => each.time < time);
    this.real?.forgetFuture();
  }

  /** Makes the next event ready, or the end of the loop. Gives false if it needs more input. */
  prepare(time: number, isWaitedOn: WaitedOn, typedOnly: boolean): boolean {
    const { progress } = this;
    const { script } = this.options;
    progress.next = undefined;
    this.real?.endStep();
    if (!progress.channels.anyWaitedOn(isWaitedOn, true)) return true;
    progress.next = progress.channels.nextCopy();
    while (progress.next === undefined) {
      const typed = this.typed.at(progress.typedPlayed);
      if (typed !== undefined && typed.time <= time) {
        if (typed.input.kind === "end") return this.endInput();
        this.playTyped(typed.input);
      } else if (typedOnly || script === undefined) {
        return false;
      } else if (progress.scriptPlayed === script.events.length) {
        return script.isWhole === true || this.endInput();
      } else if (this.play(script.events[progress.scriptPlayed], progress.elapsed)) {
        progress.scriptPlayed++;
      }
    }
    return true;
  }

  private endInput(): true {
    this.progress.next = this.progress.channels.endInput();
    return true;
  }

  private answer(row: CallRow, args: readonly OutsideValue[]): OutsideValue {
    const { progress } = this;
    const results = this.options.script?.results;
    if (results !== undefined) return replayCall(results, progress.answersTaken++, row, args);
    return this.real
      ? this.real.call(row, args)
      : sealedCall(row, args, progress.channels.now, this.options.script?.arguments);
  }

  /** A typed `advance` counts from the present, which may be in the middle of the script's. */
  private playTyped(event: ScriptEvent): void {
    const { progress } = this;
    const length = event.kind === "advance" ? event.milliseconds : 0n;
    progress.typedEnd ??= progress.channels.now + length;
    if (!this.play(event, progress.typedEnd - length)) return;
    progress.typedEnd = undefined;
    progress.typedPlayed++;
  }

  /** Gives whether the line is done. An `advance` counts from `start`, one timer at a time. */
  private play(event: ScriptEvent, start: bigint): boolean {
    const { progress } = this;
    const line =
      event.kind === "advance" ? { ...event, milliseconds: start + event.milliseconds } : event;
    progress.next = this.scripted([line]).nextEvent(() => true) as WorldEvent | undefined;
    if (event.kind !== "advance") return true;
    if (progress.next !== undefined) return false;
    progress.elapsed += event.milliseconds;
    return true;
  }

  private scripted(events: readonly ScriptEvent[]): World {
    const options = { ...this.options, real: undefined };
    return createScriptedWorld({ events, isWhole: true }, options, this.progress.channels);
  }
}
