/** What a feature gives the simulator. `runtime-c/world/feature.h` is its twin. */
import type { Address } from "../../../src/events/events.js";
import type { Eventually } from "../../../src/events/world.js";
import type { CallRow, FeatureRows, Outside, OutsideValue } from "../../../src/ir/outside.js";
import type { ValueOfType, ValuesOf } from "../../../src/ir/outside.js";
import type { Source } from "../sources.js";

export interface FeatureHost {
  /** What follows `--`. */
  readonly arguments: readonly string[];
  /** Queues a source that has messages. It is asked until it gives none. A script's run never asks. */
  offer(source: Source): void;
  /** Says that no more events will come to an open address, so waiting on it keeps no run going. */
  finish(address: Address): void;
  isInterrupted(): boolean;
  /** The program's rows. A run without them cannot call C. */
  readonly outside?: Outside;
  /** Writes the output and the recording so far. */
  flush(): Eventually<void>;
}

/** The debugger cannot wait, so it makes only the calls whose handlers return no promise. */
export type HandlersOf<Rows extends FeatureRows> = {
  readonly [Name in keyof Rows["calls"]]: (
    ...args: ValuesOf<Rows["calls"][Name]["params"]>
  ) => Eventually<
    Rows["calls"][Name]["result"] extends "unit" ? void : ValueOfType[Rows["calls"][Name]["result"]]
  >;
};

export interface Feature {
  call(row: CallRow, args: readonly OutsideValue[]): Eventually<OutsideValue | void>;
  /** For an address's first channel, and for its last. */
  open?(address: Address): Eventually<void>;
  close?(address: Address): void;
  /** After each step, and before the first. */
  endStep?(): void;
  /** Before the run waits, and now and then while it is busy. */
  flush?(): Eventually<void>;
  /** However the run ends. It delivers what was sent, and leaves nothing that keeps Node running. */
  stop?(): Eventually<void>;
}

/** Called when the run first uses one of the feature's rows. */
export type StartFeature = (host: FeatureHost) => Feature;

/** A feature's `call`, from a typed handler for each row. */
export function callsOf<Rows extends FeatureRows>(handlers: HandlersOf<Rows>): Feature["call"] {
  type Handler = (...args: readonly OutsideValue[]) => Eventually<OutsideValue | void>;
  const byName = handlers as unknown as Readonly<Record<string, Handler>>;
  return (row, args) => byName[row.name](...args);
}
