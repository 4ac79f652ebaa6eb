/** One launched program: it moves it, and tells the editor what it printed and where it stopped. */
import { StringDecoder } from "node:string_decoder";
import { setImmediate } from "node:timers/promises";
import { Event, ExitedEvent, OutputEvent, TerminatedEvent } from "@vscode/debugadapter";
import { CommandError, type Context } from "../../interp/debugger/context.js";
import { Stops } from "../../interp/debugger/stops.js";
import { Timeline } from "../../interp/debugger/time/timeline.js";
import { formatRuntimeError } from "../../src/trace/runtime-error.js";
import { EXIT_STATUS } from "../host/failure.js";
import { machineMemoryBudget } from "../host/limits.js";
import { chooseSeed } from "../host/seed.js";
import { Features } from "../world/features/index.js";
import { Breakpoints } from "./breakpoints.js";
import { Inspector } from "./inspector.js";
import { type AdapterOptions, type Configuration, load } from "./launch.js";
import { BY_COMMAND, type Halt, type Motion, WAITING } from "./motion.js";

export const THREAD_ID = 1;

export class Run {
  readonly context: Context;
  readonly inspector: Inspector;
  readonly breakpoints: Breakpoints;
  readonly features: Features;
  private isMoving = false;
  private isPausing = false;
  private unsent = "";
  /** A character may be written in several pieces. */
  private readonly decoder = new StringDecoder("utf8");

  constructor(
    readonly configuration: Configuration,
    options: AdapterOptions,
    private readonly send: (event: Event) => void,
  ) {
    const { subject, script } = load(configuration, options, (text) => this.say(text));
    const { seed } = configuration;
    this.features = new Features({ arguments: configuration.args ?? [] });
    const timeline = new Timeline(subject.program, {
      script,
      real: this.features,
      seed: chooseSeed(seed === undefined ? seed : BigInt.asUintN(64, BigInt(seed)), script),
      // The checkpoints need room as well.
      memoryBudget: machineMemoryBudget() / 3,
      write: (bytes, port) => {
        this.unsent += port === undefined ? bytes : `[to port ${port}] ${bytes}`;
      },
    });
    const isInterrupted = async (): Promise<boolean> => {
      this.flush();
      await setImmediate();
      return this.isPausing;
    };
    this.context = { ...subject, timeline, stops: new Stops(), frame: 0, isInterrupted };
    this.inspector = new Inspector(this.context);
    this.breakpoints = new Breakpoints(this.context);
  }

  requireStopped(): this {
    if (this.isMoving) throw new CommandError("the program is running; pause it first");
    return this;
  }

  pause(): void {
    this.isPausing = true;
  }

  say(text: string, category = "console"): void {
    this.flush();
    this.send(new OutputEvent(`${text}\n`, category));
  }

  /** A run that was over before the motion, and still is, ends the session. */
  async move(motion: Motion): Promise<void> {
    const { timeline } = this.context;
    const wasOver = timeline.hasEnded;
    this.inspector.forget();
    this.isMoving = true;
    this.isPausing = false;
    const halt = await motion(this.context);
    this.isMoving = false;
    this.inspector.forget();
    this.flush();
    if (timeline.hasEnded) return this.reportEnd(wasOver && halt !== BY_COMMAND);
    if (halt === WAITING) this.say(`${halt.description}.`);
    this.reportStop(halt);
  }

  private reportEnd(wasOver: boolean): void {
    const { position, state } = this.context.timeline;
    const { error } = position;
    const { noDebug, stopAtEnd } = this.configuration;
    if (error && !wasOver) this.say(formatRuntimeError(error), "stderr");
    if (wasOver || noDebug || !(error || stopAtEnd)) {
      this.send(new ExitedEvent(state.status ?? EXIT_STATUS.error));
      this.send(new TerminatedEvent());
    } else if (error) {
      this.reportStop({ reason: "exception", description: "Runtime error" }, error.message);
    } else {
      this.reportStop({ reason: "pause", description: `Exited with status ${state.status}` });
    }
  }

  private reportStop(halt: Halt, text?: string): void {
    this.send(
      new Event("stopped", { ...halt, text, threadId: THREAD_ID, allThreadsStopped: true }),
    );
  }

  private flush(): void {
    const text = this.decoder.write(Buffer.from(this.unsent, "latin1"));
    this.unsent = "";
    if (text !== "") this.send(new OutputEvent(text, "stdout"));
  }
}
