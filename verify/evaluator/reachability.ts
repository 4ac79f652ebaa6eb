/** Stands in for reference counts: the heap has no cycles, so only what is reachable is alive. */
import { valuesIn } from "./scope.js";
import { sourcesOf } from "./step.js";
import type { Compound, Later, Signal, Value } from "./values.js";

export function reachableFrom(roots: readonly Value[]): ReadonlySet<Compound> {
  const reached = new Set(roots.filter((root) => typeof root === "object"));
  for (const value of reached) {
    for (const part of partsOf(value)) if (typeof part === "object") reached.add(part);
  }
  return reached;
}

/** The channels that some values hold or wait on. */
export function channelsAmong(values: Iterable<Compound>): ReadonlySet<number> {
  const channels = new Set<number>();
  for (const value of values) if ("channel" in value) channels.add(value.channel);
  return channels;
}

/** The channels for which the tail of one of these signals ticks directly. */
export function channelsWaitedOn(signals: readonly Signal[]): ReadonlySet<number> {
  return channelsAmong(latersAwaitedBy(signals));
}

/** Whether it waits on no channel, not even through other signals. */
export function isFinished(signal: Signal): boolean {
  const awaited = new Set([signal]);
  for (const each of awaited) {
    for (const later of latersAwaitedBy([each])) {
      if (later.kind === "wait") return false;
      if ("signal" in later) awaited.add(later.signal);
    }
  }
  return true;
}

function latersAwaitedBy(signals: readonly Signal[]): ReadonlySet<Later> {
  const laters = new Set(signals.map((signal) => signal.tail));
  for (const later of laters) for (const source of sourcesOf(later)) laters.add(source);
  return laters;
}

function partsOf(value: Compound): readonly Value[] {
  switch (value.kind) {
    case "unit":
    case "channel":
    case "never":
    case "wait":
      return [];
    case "pair":
    case "data":
      return value.fields;
    case "array":
      return value.elements();
    case "closure":
      return [...valuesIn(value.scope), ...value.args];
    case "signal":
      return [value.head, value.tail];
    case "tail":
    case "watch":
      return [value.signal];
    case "laterapp":
      return [value.action, value.source];
    case "sync":
      return [value.left, value.right];
    case "delay":
      return valuesIn(value.scope);
    case "ostar":
      return [value.action, value.argument];
  }
}
