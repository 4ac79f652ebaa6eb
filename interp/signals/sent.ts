/** The program's own channels, and the events that it has sent and that await their steps. */
import { FIRST_OWN_CHANNEL, OWN_CHANNEL } from "../../src/ir/outside.js";
import { checkLive } from "../errors.js";
import { COSTS, spend } from "../heap/budget.js";
import { createLayout, NO_FIELDS } from "../heap/cell.js";
import { allocate } from "../heap/heap.js";
import type { Cell, SentEvent, State, Value } from "../model.js";
import { createSource } from "./node.js";

export function newChannel(state: State): Cell {
  const tag = FIRST_OWN_CHANNEL - state.queue.channelsMade++;
  state.channels.set(tag, createSource());
  return allocate(state, createLayout("channel", { name: OWN_CHANNEL.name, tag }), NO_FIELDS);
}

/** Consumes the channel and the value. */
export function sendEvent(state: State, channel: Cell, value: Value): void {
  checkLive(channel);
  spend(state, COSTS.output);
  state.queue.newer.push({ channel, value });
}

export function takeSent(state: State): SentEvent | undefined {
  const { queue } = state;
  if (queue.older.length === 0 && queue.newer.length > 0) {
    [queue.older, queue.newer] = [queue.newer.reverse(), queue.older];
  }
  const event = queue.older.pop();
  if (event !== undefined) spend(state, -COSTS.output);
  return event;
}

/** Oldest first. */
export function waitingEvents({ queue }: State): SentEvent[] {
  return [...queue.older.toReversed(), ...queue.newer];
}
