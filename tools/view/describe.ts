/** Cells, values and events in words. Whatever cannot be seen is spelt as an escape. */
import { CONSOLE_CHANNEL, KEYBOARD_CHANNEL } from "../../src/events/world.js";
import { quoteBytes, bytesToText, textToBytes } from "../../src/support/values/bytes.js";
import { findCell, isText, referenceIn, type Field, type Frame, type FrameCell } from "./frame.js";
import type { Moment, Run, Sort } from "./recording.js";
import { withFields } from "../../src/ir/notes.js";

/** A frame, with what it takes to read its cells. */
export interface Heap {
  readonly sorts: readonly Sort[];
  readonly frame: Frame;
}

const MAX_VALUE_CELLS = 8;
const MAX_VALUE_FIELDS = 8;

export function quote(text: string): string {
  return bytesToText(quoteBytes(textToBytes(text)));
}

/** For text shown without quotes: escapes only invalid bytes and control characters. */
export function visible(text: string): string {
  return text.replace(/(?!\t)[\p{Cc}\p{Cs}]/gu, (character) => quote(character).slice(1, -1));
}

export function channelName(channel: number): string {
  if (channel === CONSOLE_CHANNEL) return "console";
  return channel === KEYBOARD_CHANNEL ? "keyboard" : `channel ${channel}`;
}

/** A field that is no reference. */
export function describeScalar(field: Field): string {
  if (typeof field === "number") return String(field / 2);
  if (field.startsWith("text ")) return quote(field.slice("text ".length));
  return visible(field.replace(/^(static |(tag|enum) \d+ )/, ""));
}

export function describeSort({ kind, name }: Sort): string {
  if (kind === "data") return name;
  return name === "" || name === kind ? kind : `${kind} ${name}`;
}

/** On one line, as `rizzo diff` would compare it. */
export function describeCell(sorts: readonly Sort[], cell: FrameCell): string {
  const sort = sorts[cell.sort];
  const fields = cell.fields.map((field) => {
    const id = referenceIn(field);
    return id === undefined ? describeScalar(field) : `#${id}`;
  });
  if (sort.labels !== undefined) return withFields(sort.name, fields, sort.labels);
  const text = isText(sort.kind) ? ` ${quote(cell.text)}` : "";
  return `${describeSort(sort)}${text}${fields.length > 0 ? ` (${fields.join(", ")})` : ""}`;
}

/** Follows references through the first few cells of the value. */
export function describeValue({ sorts, frame }: Heap, root: Field | undefined): string {
  let cellsLeft = MAX_VALUE_CELLS;
  function describe(field: Field): string {
    const id = referenceIn(field);
    if (id === undefined) return describeScalar(field);
    const cell = findCell(frame, id);
    if (cell === undefined) return `#${id}`;
    if (cellsLeft-- <= 0) return "…";
    const sort = sorts[cell.sort];
    if (isText(sort.kind)) return quote(cell.text);
    if (sort.kind !== "data" && sort.kind !== "array") return `${describeSort(sort)} #${id}`;
    const fields = cell.fields.slice(0, MAX_VALUE_FIELDS).map(describe);
    if (cell.fields.length > MAX_VALUE_FIELDS) fields.push("…");
    if (sort.kind === "array") return `[|${fields.join(", ")}|]`;
    return withFields(sort.name, fields, sort.labels?.slice(0, MAX_VALUE_FIELDS));
  }
  return root === undefined ? "" : describe(root);
}

export function momentTitle({ at, step }: Moment): string {
  const titles = { start: "Start", step: `Step ${step}`, end: "End", exit: "Exit" };
  return titles[at];
}

export function describeMoment({ ending }: Run, moment: Moment): string {
  switch (moment.at) {
    case "start":
      return "the event loop begins";
    case "step":
      return describeEvent(moment);
    case "end":
      return "entry has returned";
    case "exit":
      return ending?.error ? "a runtime error" : `cleaned up, with status ${ending?.status}`;
  }
}

function describeEvent({ event }: Moment): string {
  if (event === null) return "";
  if (event.channel < 0) return `the program sent an event on ${channelName(event.channel)}`;
  const isNumber = event.channel > KEYBOARD_CHANNEL && /^\d+$/.test(event.value);
  return `${channelName(event.channel)} gave ${isNumber ? event.value : quote(event.value)}`;
}
