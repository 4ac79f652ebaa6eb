import type { Configuration } from "./configurations.js";

/** What can catch a fault, in the order in which a program meets them. */
export type Net =
  | "front end"
  | "compiler"
  | "checker"
  | "simulator"
  | "evaluator"
  | "cost bound"
  | "size bound"
  | "C compiler"
  | "heap comparison"
  | "shipped build";

export interface Finding {
  readonly net: Net;
  /** None if the fault came before any compiling. */
  readonly configuration?: Configuration;
  /** The fault without its names and numbers, which stays the same as a program is shrunk. */
  readonly kind: string;
  readonly description: string;
}

/** Ends a trial with what a net caught. */
export class Caught extends Error {
  constructor(
    readonly net: Net,
    readonly kind: string,
    description: string,
  ) {
    super(description);
  }
}

const WORDS_IN_KIND = 4;

/** The first plain words of a message. */
export function kindOf(message: string): string {
  const words = message.replace(/`[^`]*`|\([^)]*\)/g, "").split(/[\s:,]+/);
  return words
    .filter((word) => /^[a-z]{2,}$/i.test(word))
    .slice(0, WORDS_IN_KIND)
    .join(" ");
}

/** An exception inside a part of the compiler is a fault of that part. */
export function caughtBy(net: Net, thrown: unknown): Caught {
  if (thrown instanceof Caught) return thrown;
  const message = thrown instanceof Error ? thrown.message : String(thrown);
  const stack = process.env.RIZZO_BACKTRACE && thrown instanceof Error ? thrown.stack : undefined;
  return new Caught(net, kindOf(message), stack ?? message);
}

export function needsNativeCode({ net }: Finding): boolean {
  return net === "C compiler" || net === "heap comparison" || net === "shipped build";
}
