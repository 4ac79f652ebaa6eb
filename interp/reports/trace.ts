/** The records of a trace, read off the state. */
import type { OutsideValue } from "../../src/ir/outside.js";
import type { ValueRepr } from "../../src/ir/ir.js";
import type {
  Exit,
  RuntimeError,
  Snapshot,
  TracedCell,
  TracedEvent,
  TracedField,
  TracedSignal,
} from "../../src/trace/trace.js";
import { formatVector } from "../../src/support/values/arrays.js";
import { bytesToText } from "../../src/support/values/bytes.js";
import { formatFloat } from "../../src/support/values/float.js";
import { IMMORTAL, isReference, reprOfField } from "../heap/cell.js";
import type { Cell, State, Value } from "../model.js";
import { liveCells } from "../heap/heap.js";
import { allBytes } from "../heap/text.js";
import { isToken } from "../heap/tokens.js";
import { listSignals } from "../signals/list.js";

export function takeSnapshot(state: State, at: Snapshot["at"]): Snapshot {
  return {
    at,
    step: state.counters.steps,
    event: traceEvent(state),
    ...takeOutput(state),
    cells: liveCells(state).map(traceCell),
    signals: traceSignals(state),
    ...(state.pool && { freeList: traceFreeList(state) }),
    counters: { ...state.counters },
  };
}

export function takeExit(state: State, status: number, error: RuntimeError | undefined): Exit {
  return {
    at: "exit",
    status,
    error: error === undefined ? null : { place: error.place, message: error.message },
    ...takeOutput(state),
    counters: { ...state.counters },
  };
}

export function traceSignals({ signals, epoch }: State): TracedSignal[] {
  return listSignals(signals).map(({ number, cell, updatedIn }) => {
    return { number, cell: cell.id, updated: updatedIn === epoch };
  });
}

export function traceFreeList({ pool }: State): number[] {
  return pool?.freeList.map(({ id }) => id).reverse() ?? [];
}

export function traceEvent(state: State): TracedEvent | null {
  if (state.step === undefined) return null;
  const { channel, value } = state.step.event;
  return { channel, value: traceValue(value) };
}

/** As the IR has it, where `Bool` and `Unit` are integers. */
function traceValue(value: OutsideValue): string {
  if (typeof value === "string") return bytesToText(value);
  return typeof value === "number" ? formatFloat(value) : String(BigInt(value ?? 0));
}

/** What was written and sent since it was last taken. */
export function takeOutput(state: State): Pick<Exit, "output" | "sent"> {
  const output = bytesToText(state.written);
  const sent = state.sent.map(({ port, text }) => ({ port, text: bytesToText(text) }));
  state.written = "";
  state.sent = [];
  return { output, sent };
}

export function traceCell(cell: Cell): TracedCell {
  const { id, count } = cell;
  if (isToken(cell)) return { id, kind: "token", name: "", tag: 0, count, fields: [] };
  const { kind, tag, extents } = cell.layout;
  const name = extents ? `${cell.layout.name} ${formatVector(extents)}` : cell.layout.name;
  return {
    id,
    kind,
    name: kind === "string" || kind === "slice" ? bytesToText(allBytes(cell.text)) : name,
    tag: kind === "data" || kind === "channel" ? tag : 0,
    count,
    fields: cell.fields.map((field, index) => traceField(field, reprOfField(cell.layout, index))),
  };
}

export function traceField(value: Value, repr: ValueRepr): TracedField {
  if (!isReference(value)) return repr === "float" ? formatFloat(Number(value)) : String(value);
  if (value.count !== IMMORTAL) return `#${value.id}`;
  const { kind, name, tag } = value.layout;
  if (kind === "string") return `text ${bytesToText(allBytes(value.text))}`;
  const isStatic = kind === "closure" || kind === "channel" || value.fields.length > 0;
  return isStatic ? `static ${name}` : `tag ${tag}`;
}
