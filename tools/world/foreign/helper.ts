/** The simulator's side of `@extern`: the real C runs in a helper process, behind the same wrappers. */
import { type ChildProcess, spawn } from "node:child_process";
import type { Duplex } from "node:stream";
import { type Address, type Message, messageOf } from "../../../src/events/events.js";
import { WorldError } from "../../../src/events/world.js";
import { type CallRow, foreignCalls, foreignChannels } from "../../../src/ir/outside.js";
import type { Outside, OutsideValue } from "../../../src/ir/outside.js";
import { printError } from "../../host/print.js";
import type { Feature, FeatureHost } from "../features/feature.js";
import type { Source } from "../sources.js";
import { helperFor, needsHelper } from "./build.js";
import { CLOSE, encodeFrame, type Frame, frameReader, RESULT, TAKE, valueIn } from "./wire.js";

class Helper implements Feature, Source {
  private starting?: Promise<void>;
  private child?: ChildProcess;
  private socket?: Duplex;
  private exited?: Promise<void>;
  /** Why the process has gone, once it has. */
  private ending?: string;
  private isStopping = false;
  /** Given nothing if the process ends first. */
  private onResult?: (frame?: Frame) => void;
  /** One at a time is taken, so that the queue in C stays the bound. */
  private event?: Message;

  constructor(
    private readonly host: FeatureHost,
    private readonly outside: Outside,
  ) {}

  async call(row: CallRow, args: readonly OutsideValue[]): Promise<OutsideValue> {
    await this.start();
    await this.host.flush();
    const frame = await new Promise<Frame | undefined>((settle) => {
      if (this.ending !== undefined) return settle(undefined);
      this.onResult = settle;
      const request = encodeFrame(foreignCalls(this.outside).indexOf(row), BigInt(args.length));
      this.socket?.write(Buffer.concat([request, ...args.map((arg) => encodeFrame(0, arg))]));
    });
    this.onResult = undefined;
    if (frame === undefined) throw new WorldError(this.ending);
    return valueIn(frame, row.result);
  }

  open({ row }: Address): Promise<void> | undefined {
    if (row.argument !== undefined) return undefined;
    if (needsHelper(this.outside)) return this.start();
    this.host.offer(this);
    return undefined;
  }

  close({ row, argument }: Address): void {
    if (row.argument !== undefined) this.socket?.write(encodeFrame(CLOSE, argument));
  }

  next(): Message | undefined {
    const { event } = this;
    this.event = undefined;
    if (event !== undefined) this.socket?.write(encodeFrame(TAKE, null));
    else if (this.child === undefined || this.ending !== undefined) this.finishChannels();
    return event;
  }

  async stop(): Promise<void> {
    this.isStopping = true;
    // A call that an interrupt cut short may never return.
    if (this.onResult !== undefined) this.child?.kill("SIGKILL");
    this.socket?.end();
    await this.exited;
  }

  private start(): Promise<void> {
    return (this.starting ??= helperFor(this.outside).then((path) => this.launch(path)));
  }

  private launch(path: string): void {
    const child = spawn(path, [], { stdio: ["inherit", "inherit", "inherit", "pipe"] });
    this.child = child;
    this.socket = child.stdio[3] as Duplex;
    this.socket.on(
      "data",
      frameReader((frame) => this.receive(frame)),
    );
    // The end of the process says more than that of its socket.
    this.socket.on("error", () => undefined);
    child.on("error", (error) => (this.ending = `the C code could not start (${error.message})`));
    this.exited = new Promise((settle) => {
      child.on("close", (status, signal) => {
        this.ending ??= `the C code ended with ${signal ?? `status ${status}`}`;
        if (this.onResult !== undefined) this.onResult();
        else if (!this.isStopping) printError(`rizzo: warning: ${this.ending}\n`);
        this.host.offer(this);
        settle();
      });
    });
    if (foreignChannels(this.outside).length > 0) this.socket.write(encodeFrame(TAKE, null));
  }

  private receive(frame: Frame): void {
    if (frame.subject === RESULT) return this.onResult?.(frame);
    const row = foreignChannels(this.outside)[frame.subject];
    this.event = messageOf(row, valueIn(frame, row.value));
    this.host.offer(this);
  }

  /** No C is there that could send. A script still can, and its run never asks for `next`. */
  private finishChannels(): void {
    for (const row of foreignChannels(this.outside)) this.host.finish({ row, argument: 0n });
  }
}

export function startForeign(host: FeatureHost): Feature {
  if (host.outside !== undefined) return new Helper(host, host.outside);
  return {
    call(): never {
      throw new WorldError(
        "the debugger cannot call C; make a recording with --record, and debug that",
      );
    },
  };
}
