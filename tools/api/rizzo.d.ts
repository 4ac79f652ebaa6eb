/**
 * The package's public entry. Later releases may add to these declarations, and do not change what
 * is here. They name nothing of the compiler's insides, nor of Node's.
 */

export interface Source {
  /** What diagnostics call the file, and where the others' imports find it. No disk is read. */
  readonly path: string;
  readonly text: string;
}

export interface CompileOptions {
  /** The default is 2. */
  readonly level?: 0 | 2;
  /** Optimisations to turn off, by the names that `--disable` takes. */
  readonly disable?: readonly string[];
  /** The default is `eager`. */
  readonly memory?: "eager" | "constant-time";
  /** The bytes to reserve for cells, in constant-time mode. */
  readonly heapLimit?: number;
}

/** Lines and columns count from 1, and a column counts code points. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export interface Diagnostic extends Place {
  readonly severity: "error" | "warning";
  readonly endLine: number;
  /** Just past the last code point. */
  readonly endColumn: number;
  readonly message: string;
  readonly hint?: string;
  /** As the command prints it, with the underlined source. */
  readonly text: string;
}

declare const opaque: unique symbol;

/** What `compile` made. It can be run and emitted any number of times. */
export interface Program {
  readonly [opaque]: true;
}

export interface Compilation {
  /** Absent if there is an error. */
  readonly program?: Program;
  readonly diagnostics: readonly Diagnostic[];
}

/** Give `input` or `events`, or neither. A run opens no port and takes no real time. */
export interface RunOptions {
  /** The text of standard input. */
  readonly input?: string;
  /** The text of an event script. */
  readonly events?: string;
  /** Seeds `random_int`. The default is the script's seed, or else 0. */
  readonly seed?: bigint;
}

export interface Counters {
  readonly steps: number;
  readonly allocs: number;
  readonly frees: number;
  readonly reuses: number;
  readonly incs: number;
  readonly decs: number;
  readonly peakLive: number;
  readonly liveAtExit: number;
  readonly signalsCreated: number;
  readonly signalsVisited: number;
  readonly peakSignals: number;
  readonly arrayAllocs: number;
  readonly arrayCopies: number;
  readonly maxRelease: number;
}

export interface RuntimeError extends Place {
  readonly message: string;
}

export interface Run {
  /** Standard output. A byte NN that is not valid UTF-8 stands as the lone surrogate `\udcNN`. */
  readonly output: string;
  readonly status: number;
  readonly error?: RuntimeError;
  readonly counters: Counters;
}

export interface CompareOptions extends RunOptions {
  /** The C compiler; else `$CC`, `cc`, `gcc` or `clang`. */
  readonly cc?: string;
  /** Builds with AddressSanitizer and UBSan. */
  readonly sanitize?: boolean;
}

/** `report` is what `rizzo diff` prints, and `step` that of the first difference. */
export type Comparison =
  | { readonly agree: true; readonly report: string; readonly run: Run }
  | { readonly agree: false; readonly report: string; readonly step: number };

/** Compiles files as one program over the standard library. A string is one file, `main.rizz`. */
export function compile(sources: string | readonly Source[], options?: CompileOptions): Compilation;

/** Runs a program on the simulator. */
export function simulate(program: Program, options?: RunOptions): Promise<Run>;

/** One self-contained C11 file. */
export function emitC(program: Program): string;

/** Runs native code, the simulator and the source evaluator, and compares them after each step. */
export function compare(program: Program, options?: CompareOptions): Promise<Comparison>;
