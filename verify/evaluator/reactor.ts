/** The signals, the outputs and the event loop. */
import type { Span } from "../../src/support/diagnostics/diagnostic.js";
import type { Eventually, World } from "../../src/events/world.js";
import { FIRST_OWN_CHANNEL } from "../../src/ir/outside.js";
import { createRandom, type Random } from "../../src/support/values/random.js";
import { channelsAmong, channelsWaitedOn, isFinished, reachableFrom } from "./reachability.js";
import { showOutput } from "./show.js";
import { Step, type StepEvent } from "./step.js";
import { asKind, Failure, UNIT, type Later, type Signal, type Value } from "./values.js";

/** What the event loop needs from the code that started it. */
export interface RunningProgram {
  advance(later: Later): Promise<Value>;
  apply(callee: Value, argument: Value): Promise<Value>;
  /** The globals, and all that the program will use when the loop is over. */
  roots(): Value[];
}

interface Output {
  readonly signal: Signal;
  /** The program's function, if that is what takes the heads. */
  readonly callee?: Value;
  take(head: Value): Eventually<unknown>;
}

export class Reactor {
  readonly world: World;
  readonly random: Random;
  /** The step under way, if any. */
  step: Step | undefined;
  /** How many effects the program has had. */
  effects = 0;

  private readonly program: RunningProgram;
  /** In heap order. During a step, only those before the cursor. */
  private signals: Signal[] = [];
  private retained: Signal[] = [];
  private readonly outputs: Output[] = [];
  private readonly openChannels = new Set<number>();
  private readonly sent: StepEvent[] = [];
  private nextOwnChannel = FIRST_OWN_CHANNEL;
  private quitRequested = false;

  constructor(world: World, program: RunningProgram) {
    this.world = world;
    this.random = createRandom(world.seed);
    this.program = program;
  }

  makeSignal(head: Value, tail: Later): Signal {
    const signal: Signal = { kind: "signal", head, tail, updated: false };
    this.signals.push(signal);
    return signal;
  }

  /** Takes charge of closing a channel that was opened. */
  adoptChannel(channel: number): Value {
    this.openChannels.add(channel);
    return { kind: "channel", channel };
  }

  addOutput(signal: Signal, write: (line: string) => void, printNow: boolean): void {
    const take = (head: Value): void => write(`${showOutput(head)}\n`);
    this.outputs.push({ signal, take });
    if (printNow) take(signal.head);
  }

  async addCall(signal: Signal, callee: Value, callNow: boolean): Promise<void> {
    const take = (head: Value): Promise<Value> => this.program.apply(callee, head);
    this.outputs.push({ signal, callee, take });
    if (callNow) await take(signal.head);
  }

  newChannel(): Value {
    return { kind: "channel", channel: this.nextOwnChannel-- };
  }

  send(channel: number, value: Value): void {
    this.sent.push({ channel, value });
  }

  retain(signal: Signal): void {
    this.retained.push(signal);
  }

  requestQuit(): void {
    this.quitRequested = true;
  }

  async runEventLoop(site: Span): Promise<void> {
    if (this.step !== undefined) throw new Failure(site, "the event loop is already running");
    const roots = this.program.roots();
    this.quitRequested = false;
    this.forgetUnreachable(roots);
    while (!this.quitRequested) {
      const event = this.sent.shift() ?? (await this.nextFromOutside());
      if (event === undefined) return;
      await this.takeStep(event);
      this.forgetUnreachable(roots);
    }
  }

  private async nextFromOutside(): Promise<StepEvent | undefined> {
    const waitedOn = channelsWaitedOn(this.signals);
    const event = await this.world.nextEvent((channel) => waitedOn.has(channel));
    return event && { channel: event.channel, value: event.value ?? UNIT };
  }

  private async takeStep(event: StepEvent): Promise<void> {
    const step = new Step(event);
    this.step = step;
    const waiting = this.signals;
    this.signals = [];
    for (const signal of waiting) {
      if (step.ticked(signal.tail)) {
        const { head, tail } = asKind(await this.program.advance(signal.tail), "signal");
        Object.assign(signal, { head, tail, updated: true });
      }
      this.signals.push(signal);
    }
    // An output that is registered on the way is visited too.
    for (const { signal, take } of this.outputs) if (signal.updated) await take(signal.head);
    this.retained = this.retained.filter((signal) => !signal.updated);
    for (const signal of waiting) signal.updated = false;
    this.step = undefined;
  }

  /** Between steps is often enough: a signal takes its turn before any signal that holds it. */
  private forgetUnreachable(roots: readonly Value[]): void {
    const printed = this.outputs.flatMap(({ signal, callee }) =>
      callee === undefined || isFinished(signal) ? [signal] : [signal, callee],
    );
    const queued = this.sent.flatMap(({ channel, value }): Value[] => [
      { kind: "channel", channel },
      value,
    ]);
    const alive = reachableFrom([...roots, ...printed, ...queued, ...this.retained]);
    this.signals = this.signals.filter((signal) => alive.has(signal));
    const held = channelsAmong(alive);
    for (const channel of this.openChannels) {
      if (held.has(channel)) continue;
      this.openChannels.delete(channel);
      this.world.closeChannel(channel);
    }
  }
}
