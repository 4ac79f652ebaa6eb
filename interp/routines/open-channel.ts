/** Opening a channel of any row. */
import type { ChannelRow } from "../../src/ir/outside.js";
import { askWorld, getSlot, returnValue } from "../code/frames.js";
import { stage } from "../code/op.js";
import type { Int, Op, State } from "../model.js";
import { MachineFault } from "../errors.js";
import { createLayout, NO_FIELDS } from "../heap/cell.js";
import { allocate } from "../heap/heap.js";
import { createSource } from "../signals/node.js";

/** Slots: the argument, if the row has one. */
export function opening(row: ChannelRow): Op {
  const activity = `opening a ${row.name}`;
  const slots = row.argument ? 1 : 0;
  const opened = stage(activity, slots, (state) => {
    const tag = state.answer as number;
    state.channels.set(tag, createSource());
    const layout = createLayout("channel", { name: row.name, tag });
    return returnValue(state, allocate(state, layout, NO_FIELDS));
  });
  return stage(activity, slots, (state) =>
    askWorld(state, state.host.world.open({ row, argument: argumentOf(state, row) }), opened),
  );
}

function argumentOf(state: State, { name, argument: range }: ChannelRow): bigint {
  if (range === undefined) return 0n;
  const argument = BigInt(getSlot(state, 0) as Int);
  if (argument >= range.least && argument <= range.most) return argument;
  throw new MachineFault("false claim", `a ${name} cannot be opened with ${argument}`);
}
