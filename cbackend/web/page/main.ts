/**
 * The JavaScript that every library for a page begins with. `../declarations.ts` states its
 * interface for the user.
 */
import type { Channel, Description } from "./description.js";
import { type Imports, Instance } from "./instance.js";
import { byLines, Streams, type Writer } from "./streams.js";
import { intOf, scalarOf, stringOf, type Word } from "./values.js";

interface Options {
  readonly imports?: Imports;
  readonly write?: Writer;
  readonly writeError?: Writer;
  readonly record?: Writer;
  readonly clock?: "real" | "manual";
  readonly seed?: Word;
  readonly memory?: number;
  readonly wasm?: unknown;
}

/** Those of `app_status` in `runtime-c/platform/library/app.h`. */
const STATUS = { ok: 0, finished: 1, badArgument: 7 };
const USUAL_MEMORY = 64 * 2 ** 20;
const MOST_MEMORY = 2 ** 31;
const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

export class RizzoError extends Error {
  override readonly name = "RizzoError";

  constructor(
    readonly file: string,
    readonly line: number,
    readonly column: number,
    readonly reason: string,
  ) {
    super(`${file}:${line}:${column}: runtime error: ${reason}`);
  }
}

class Run {
  status: "running" | "finished" | "failed" = "running";
  readonly send: Record<string, (value: unknown) => void>;
  readonly #instance: Instance;
  readonly #streams: Streams;
  /** What the page asked for while the program was running, in order. */
  readonly #waiting: (() => void)[] = [];
  #isBusy = false;
  /** With a real clock, the moment that the program's time has reached. */
  #reached?: number;
  #timer?: ReturnType<typeof setTimeout>;

  constructor(instance: Instance, streams: Streams, { channels }: Description, options: Options) {
    this.#instance = instance;
    this.#streams = streams;
    const senders = channels.map((channel) => [channel.name, this.#senderOf(channel)] as const);
    this.send = Object.fromEntries(senders);
    const { memory = USUAL_MEMORY, seed = crypto.getRandomValues(new BigInt64Array(1))[0] } =
      options;
    if (!Number.isInteger(memory) || memory <= 0 || memory > MOST_MEMORY) {
      throw new RangeError("memory must be a number of bytes, up to 2 GiB");
    }
    const heap = instance.values.addHeap(memory);
    const records = Number(options.record !== undefined);
    this.#inTurn(() => {
      this.#call("start", heap, memory, intOf(seed, "seed"), records);
      if (options.clock !== "manual") this.#reached = performance.now();
    });
  }

  advance(milliseconds: Word): void {
    const amount = intOf(milliseconds, "the time");
    if (amount < 0n) throw new RangeError("the time must not be negative");
    this.#inTurn(() => this.#call("app_advance", amount));
  }

  nextDeadline(): number | undefined {
    const deadline = Number(this.#instance.call("app_next_deadline"));
    return deadline < 0 || this.status !== "running" ? undefined : deadline;
  }

  memoryUsed(): number {
    return Number(this.#instance.call("app_memory_used")) >>> 0;
  }

  stop(): void {
    this.#inTurn(() => this.#end("finished"));
  }

  #senderOf({ name, value: crossing }: Channel): (value: unknown) => void {
    const what = `an event of ${name}`;
    const wordsOf = (value: unknown): (() => Word[]) => {
      if (crossing.kind === "unit") return () => [];
      const checked =
        crossing.kind === "string" ? stringOf(value, what) : scalarOf(crossing, value, what);
      return () =>
        typeof checked === "string" ? this.#instance.values.placeEvent(checked) : [checked];
    };
    return (value) => {
      const words = wordsOf(value);
      this.#inTurn(() => {
        this.#catchUp();
        this.#call(`app_send_${name}`, ...words());
      });
    };
  }

  /** An import may send an event, which then waits until the present call is over. */
  #inTurn(work: () => void): void {
    this.#waiting.push(work);
    if (this.#isBusy) return;
    this.#isBusy = true;
    try {
      while (this.#waiting.length > 0 && this.status === "running") this.#waiting.shift()!();
    } finally {
      this.#waiting.length = 0;
      this.#isBusy = false;
      this.#setTimer();
    }
  }

  #call(name: string, ...args: Word[]): void {
    if (this.status !== "running") return;
    const status = this.#instance.call(name, ...args);
    if (status === STATUS.badArgument) {
      throw new RangeError(`${name.slice("app_".length)} cannot take this value`);
    }
    if (this.#instance.thrown) return this.#end("failed");
    if (status === STATUS.ok) return this.#streams.flush();
    if (status === STATUS.finished) return this.#end("finished");
    this.#instance.thrown = { error: this.#lastError() };
    this.#end("failed");
  }

  /** An `app_error` is four words. */
  #lastError(): RizzoError {
    const { values } = this.#instance;
    const address = Number(this.#instance.call("app_last_error"));
    const [file, line, column, message] = [0, 4, 8, 12].map((at) => values.wordAt(address + at));
    return new RizzoError(values.textAt(file), line, column, values.textAt(message));
  }

  #end(status: "finished" | "failed"): void {
    this.status = status;
    this.#instance.call("app_stop");
    this.#streams.flush();
    if (this.#instance.thrown) throw this.#instance.thrown.error;
  }

  #catchUp(): void {
    if (this.#reached === undefined) return;
    const passed = Math.floor(performance.now() - this.#reached);
    this.#reached += passed;
    if (passed > 0) this.#call("app_advance", BigInt(passed));
  }

  #setTimer(): void {
    clearTimeout(this.#timer);
    const deadline = this.nextDeadline();
    if (this.#reached === undefined || deadline === undefined) return;
    const wait = Math.min(this.#reached + deadline - performance.now(), LONGEST_TIMEOUT_MS);
    this.#timer = setTimeout(
      () => this.#inTurn(() => this.#catchUp()),
      Math.max(0, Math.ceil(wait)),
    );
  }
}

/** Node cannot fetch a file. */
async function bytesAt(url: URL): Promise<ArrayBuffer | Uint8Array> {
  const files = url.protocol === "file:" && globalThis.process?.getBuiltinModule("node:fs");
  if (files) return files.readFileSync(url);
  const response = await fetch(url);
  if (!response.ok) throw new Error(`cannot load ${url.href}: status ${response.status}`);
  return response.arrayBuffer();
}

export async function startProgram(
  description: Description,
  url: URL,
  options: Options,
): Promise<Run> {
  if (options.record !== undefined && !description.isRecordable) {
    throw new TypeError("record needs a library that was built with --recordable");
  }
  const streams = new Streams([
    options.write ?? byLines((line) => console.log(line)),
    options.writeError ?? byLines((line) => console.error(line)),
    options.record,
  ]);
  const instance = new Instance(options.imports ?? {}, streams);
  await instance.load(description, options.wasm ?? (await bytesAt(url)));
  return new Run(instance, streams, description, options);
}
