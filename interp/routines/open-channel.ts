/** Opening timers and ports. */
import { askWorld, getSlot, returnValue } from "../code/frames.js";
import { stage } from "../code/op.js";
import { createLayout, NO_FIELDS } from "../heap/cell.js";
import type { Cell } from "../heap/cell.js";
import { allocate } from "../heap/heap.js";
import { createSource } from "../signals/node.js";
import type { State } from "../state.js";

const OPENING = "opening a port";

export function allocateChannel(state: State, name: "timer" | "port", number: number): Cell {
  state.channels.set(number, createSource());
  return allocate(state, createLayout("channel", { name, tag: number }), NO_FIELDS);
}

/** Slots: the port. */
export const OPEN_PORT = stage(OPENING, 1, (state) =>
  askWorld(state, state.host.world.openPort(Number(getSlot(state, 0))), PORT_OPENED),
);

const PORT_OPENED = stage(OPENING, 1, (state) =>
  returnValue(state, allocateChannel(state, "port", state.answer as number)),
);
