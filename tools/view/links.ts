/** What a signal waits on and holds, found by walking its cells. */
import { CONSOLE_CHANNEL, KEYBOARD_CHANNEL } from "../../src/events/world.js";
import { definitionInName } from "../../src/ir/printed-names.js";
import type { Heap } from "./describe.js";
import { findCell, referenceIn, type Field, type FrameCell } from "./frame.js";
import type { Sort } from "./recording.js";

export type Source =
  | { readonly kind: "signal"; readonly cell: number }
  | { readonly kind: "channel"; readonly channel: number; readonly cell?: number };

export interface Link {
  readonly source: Source;
  /** The signal updates when the source does. Otherwise it only keeps the source alive. */
  readonly waits: boolean;
}

export const HEAD = 0;
const TAIL = 1;

/** A head may be a large structure, which is searched for signals only this far. */
const MAX_HELD_CELLS = 500;

const STATIC_CHANNELS = new Map<Field, number>([
  ["static console", CONSOLE_CHANNEL],
  ["static keyboard", KEYBOARD_CHANNEL],
]);

const LATER_KINDS = ["wait", "tail", "watch", "sync", "laterapp", "fused"];

/** Whether a `Later` value ticks with this field. Of a fused cell in a trace, it is a guess. */
function ticksWith(heap: Heap, sort: Sort, field: Field, index: number): boolean {
  if (sort.kind === "laterapp") return index === 1;
  if (sort.kind !== "fused") return sort.kind === "indirection" || LATER_KINDS.includes(sort.kind);
  if (sort.sources !== undefined) return index < sort.sources;
  const cell = findCell(heap.frame, referenceIn(field));
  return index === 0 || (cell !== undefined && LATER_KINDS.includes(heap.sorts[cell.sort].kind));
}

function sourceAt(heap: Heap, field: Field, cell: FrameCell | undefined): Source | undefined {
  const channel = STATIC_CHANNELS.get(field);
  if (channel !== undefined) return { kind: "channel", channel };
  if (cell === undefined) return undefined;
  const { kind, tag } = heap.sorts[cell.sort];
  if (kind === "channel") return { kind, channel: tag, cell: cell.id };
  return kind === "signal" ? { kind, cell: cell.id } : undefined;
}

/** Each source occurs once. An indirection is passed through, to its target. */
export function linksOf(heap: Heap, signal: FrameCell): Link[] {
  const links: Link[] = [];
  const seen = new Set<Field>();
  const awaited = signal.fields.slice(TAIL);
  const held = signal.fields.slice(HEAD, TAIL);

  function visit(field: Field, waits: boolean): void {
    if (seen.has(field)) return;
    seen.add(field);
    const cell = findCell(heap.frame, referenceIn(field));
    const source = sourceAt(heap, field, cell);
    if (source !== undefined) {
      links.push({ source, waits });
    } else if (cell !== undefined) {
      cell.fields.forEach((inner, index) => {
        const isAwaited = waits && ticksWith(heap, heap.sorts[cell.sort], inner, index);
        (isAwaited ? awaited : held).push(inner);
      });
    }
  }

  for (let index = 0; index < awaited.length; index++) visit(awaited[index], true);
  for (let index = 0; index < Math.min(held.length, MAX_HELD_CELLS); index++) {
    visit(held[index], false);
  }
  return links;
}

const MAX_NAME_DEPTH = 8;

/** The function behind a signal's tail, without what the compiler added to its name in a trace. */
export function makerOf({ sorts, frame }: Heap, signal: FrameCell): string {
  let field = signal.fields.at(TAIL);
  if (typeof field === "string" && field.startsWith("tag ")) {
    return field.endsWith(" unset") ? "being updated" : "constant";
  }
  for (let depth = 0; depth < MAX_NAME_DEPTH && field !== undefined; depth++) {
    if (typeof field === "string") return definitionInName(field.replace(/^static /, ""));
    const cell = findCell(frame, referenceIn(field));
    if (cell === undefined) break;
    const { kind, name } = sorts[cell.sort];
    if (kind !== "laterapp" && kind !== "delay" && kind !== "ostar") return definitionInName(name);
    field = cell.fields.at(0);
  }
  return "";
}
