/** The links from channels and signals to the signals whose tails wait on them. */
import { COSTS, spend } from "../heap/budget.js";
import type { SignalNode, Source, State, Subscription } from "../model.js";
import type { Awaited } from "./later.js";

/** Replaces the listener's subscriptions. */
export function subscribe(state: State, listener: SignalNode, awaited: readonly Awaited[]): void {
  if (isSubscribedInOrder(listener, awaited)) return;
  unsubscribe(state, listener);
  spend(state, awaited.length * COSTS.subscription);
  for (let index = awaited.length - 1; index >= 0; index--) {
    const { source, needsSome } = awaited[index];
    const next = source.subscribers;
    const sibling = listener.subscriptions;
    const added: Subscription = { source, listener, needsSome, previous: undefined, next, sibling };
    if (next !== undefined) next.previous = added;
    source.subscribers = added;
    listener.subscriptions = added;
    if (source.liveSources > 0) listener.liveSources++;
  }
}

export function unsubscribe(state: State, listener: SignalNode): void {
  for (let each = listener.subscriptions; each !== undefined; each = each.sibling) {
    const { source, previous, next } = each;
    if (previous === undefined) source.subscribers = next;
    else previous.next = next;
    if (next !== undefined) next.previous = previous;
    each.previous = each.next = undefined;
    spend(state, -COSTS.subscription);
  }
  listener.subscriptions = undefined;
  listener.liveSources = 0;
}

function isSubscribedInOrder(listener: SignalNode, awaited: readonly Awaited[]): boolean {
  let each = listener.subscriptions;
  for (const { source, needsSome } of awaited) {
    if (each === undefined || each.source !== source || each.needsSome !== needsSome) return false;
    each = each.sibling;
  }
  return each === undefined;
}

/** Whether the listener waits on just these, whatever their order and however often each occurs. */
export function isSubscribedTo(listener: SignalNode, awaited: readonly Awaited[]): boolean {
  if (isSubscribedInOrder(listener, awaited)) return true;
  const current: Awaited[] = [];
  for (let each = listener.subscriptions; each !== undefined; each = each.sibling) {
    current.push(each);
  }
  return [false, true].every((needsSome) => {
    const before = sourcesAmong(current, needsSome);
    const after = sourcesAmong(awaited, needsSome);
    return before.size === after.size && [...before].every((source) => after.has(source));
  });
}

function sourcesAmong(awaited: readonly Awaited[], needsSome: boolean): Set<Source> {
  return new Set(awaited.filter((each) => each.needsSome === needsSome).map((each) => each.source));
}
