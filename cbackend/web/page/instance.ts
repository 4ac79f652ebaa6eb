/** One instance of a library's module, and the imports through which it reaches the page. */
import type { Call, Description } from "./description.js";
import type { Streams } from "./streams.js";
import { type Memory, Values, type Word } from "./values.js";

export type Imports = Readonly<Record<string, unknown>>;
type Exported = (...args: Word[]) => Word;

interface Exports {
  readonly memory: Memory;
  readonly __indirect_function_table: { get(index: number): Exported };
}

/** Node's types leave WebAssembly to those of the DOM. */
declare const WebAssembly: {
  instantiate(bytes: unknown, imports: object): Promise<{ instance: { exports: Exports } }>;
  RuntimeError: new () => Error;
};

/** Thrown to leave the program's frames, where C would make a long jump. */
const ESCAPE = Symbol("escape");

function requireImports({ calls }: Description, imports: Imports): void {
  const functions = calls.flatMap(({ symbol, params, result }) => [
    ...(params.length > 0 ? [symbol] : []),
    ...(result.kind === "handle" && result.closer !== undefined ? [result.closer] : []),
  ]);
  const missing = new Set([
    ...functions.filter((name) => typeof imports[name] !== "function"),
    ...calls.map(({ symbol }) => symbol).filter((name) => !(name in imports)),
  ]);
  if (missing.size > 0) {
    throw new TypeError(`these imports are missing: ${[...missing].join(", ")}`);
  }
}

export class Instance {
  values!: Values;
  /** What the page threw from inside the program. The run cannot go on after it. */
  thrown?: { readonly error: unknown };
  private exports!: Exports;

  constructor(
    private readonly imports: Imports,
    private readonly streams: Streams,
  ) {}

  async load(description: Description, bytes: unknown): Promise<void> {
    requireImports(description, this.imports);
    const calls = description.calls.map((call): [string, Exported] => [
      `call_${call.row}`,
      (...words) => this.inPage(() => this.makeCall(call, words)),
    ]);
    const rizzo = {
      ...Object.fromEntries(calls),
      guard: (action: number, argument: number) => this.guard(action, argument),
      escape: (): never => {
        throw ESCAPE;
      },
      write: (stream: number, address: number, size: number) =>
        this.inPage(() => this.streams.add(stream, this.values.bytesAt(address, size))),
      close: (number: number) => this.close(number),
    };
    const { instance } = await WebAssembly.instantiate(bytes, { rizzo });
    this.exports = instance.exports;
    this.values = new Values(this.exports.memory);
  }

  call(name: string, ...args: Word[]): Word {
    return (this.exports as unknown as Record<string, Exported>)[name](...args);
  }

  private guard(action: number, argument: number): void {
    if (this.thrown) return;
    try {
      this.exports.__indirect_function_table.get(action)(argument);
    } catch (error) {
      if (error === ESCAPE) return;
      // Engines differ in what they throw when their stack is full.
      if (error instanceof WebAssembly.RuntimeError) this.thrown = { error };
      else this.reportOverflow();
    }
  }

  private reportOverflow(): void {
    try {
      this.call("overflow");
    } catch (error) {
      if (error !== ESCAPE) this.thrown = { error };
    }
  }

  private inPage<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      this.thrown ??= { error };
      throw ESCAPE;
    }
  }

  private callImport(name: string, args: readonly unknown[]): unknown {
    return Reflect.apply(this.imports[name] as () => unknown, this.imports, args);
  }

  private makeCall({ symbol, params, result }: Call, words: Word[]): Word {
    const args = params
      .filter(({ kind }) => kind !== "unit")
      .map((param) => this.values.takeArgument(param, words));
    this.streams.flush();
    const value = params.length === 0 ? this.imports[symbol] : this.callImport(symbol, args);
    return this.values.resultOf(result, value, `the result of ${symbol}`);
  }

  /** It also runs outside any guard, as a run ends, so it never escapes. */
  private close(number: number): void {
    const { object, closer } = this.values.release(number);
    try {
      this.streams.flush();
      if (closer !== undefined) this.callImport(closer, [object]);
    } catch (error) {
      this.thrown ??= { error };
    }
  }
}
