/** What the command puts into the page, and what the page and its workers say to each other. */

/** The texts of the package's files that the page needs, by their paths from its root. */
export type PackedFiles = Readonly<Record<string, string>>;

export const TEMPLATE_NAME = "playground.html";
export const WORKER_NAME = "playground-worker.js";
export const EXAMPLES_FOLDER = "examples";
/** Where the template takes its `PackedFiles`, as JSON, deflated, then base64. */
export const FILES_MARKER = "PACKED_FILES";

export const SOURCE_NAME = "main.rizz";
export const IR_NAME = "main.rcir";

/** All that a link holds. */
export interface Draft {
  readonly source: string;
  readonly level: 0 | 2;
  /** Present if the IR was edited. It then runs in place of the source. */
  readonly ir?: string;
}

/** Offsets count UTF-16 units. */
export interface Problem {
  readonly from: number;
  readonly to: number;
  readonly severity: "error" | "warning";
  readonly message: string;
}

export interface Hint {
  readonly offset: number;
  readonly label: string;
  readonly detail: string;
  readonly isBeforeText: boolean;
}

export interface Hover {
  readonly from: number;
  readonly to: number;
  readonly text: string;
}

export interface Completions {
  readonly from: number;
  readonly options: readonly { label: string; detail?: string }[];
}

/** `text` is absent if there is an error. */
export interface Translation {
  readonly problems: readonly Problem[];
  readonly text?: string;
}

/** How a run or a replay ended, in words. */
export interface Verdict {
  readonly text: string;
  readonly isFailure: boolean;
}

export interface Replay extends Verdict {
  /** The viewer's page. Absent if the program cannot run. */
  readonly page?: string;
}

export type Input =
  | { readonly kind: "line"; readonly text: string; readonly port?: number }
  | { readonly kind: "key"; readonly key: string }
  | { readonly kind: "end" };

/** The state of a live run. */
export interface Progress {
  readonly screen: string;
  /** What the run's recording has grown by. */
  readonly recorded: string;
  readonly takesLines: boolean;
  readonly takesKeys: boolean;
  readonly ports: readonly number[];
}

export interface Services {
  install(files: PackedFiles): void;
  check(source: string): Problem[];
  hover(source: string, offset: number): Hover | undefined;
  complete(source: string, offset: number): Completions | undefined;
  hints(source: string): Hint[];
  irOf(draft: Draft): Translation;
  /** The problems are those of the edited IR, if the draft has one. */
  cOf(draft: Draft): Translation;
  /** Sends `Progress` until it ends. */
  run(draft: Draft): Promise<Verdict>;
  input(input: Input): void;
  replay(draft: Draft, recording: string): Replay;
}

export interface Request {
  readonly id: number;
  readonly name: keyof Services;
  readonly args: readonly unknown[];
}

export type Reply =
  | { readonly id: number; readonly result: unknown }
  | { readonly id: number; readonly failure: string }
  | { readonly progress: Progress };
