/** What each stop shows: the last move with its effects on the heap, then where the run stands. */
import { OWN_CHANNEL } from "../../../src/ir/outside.js";
import { formatPlace, type Place, type Span } from "../../../src/support/diagnostics/diagnostic.js";
import { excerpt } from "../../../src/support/diagnostics/render.js";
import { counted } from "../../../src/support/diagnostics/wording.js";
import { wordsOf } from "../../../src/events/format.js";
import type { WorldEvent } from "../../../src/events/world.js";
import { printInstruction } from "../../../src/ir/print.js";
import { formatRuntimeError } from "../../../src/trace/runtime-error.js";
import type { Op, State } from "../../model.js";
import type { Context } from "../context.js";
import { describeEffect } from "../inspect/effects.js";
import { showBytes } from "../inspect/values.js";
import { historyOf } from "../time/search.js";

const MARGIN = "      ";

export function sourceLines({ sources }: Context, place: Place | Span): string[] {
  const source = sources.find(({ path }) => path === place.file);
  return source && "start" in place ? excerpt(source.text, place) : [];
}

export function describeEvent({ channel, row, value }: WorldEvent): string {
  if (row === OWN_CHANNEL) return `an event that the program sent on channel ${channel}`;
  const shown = typeof value === "string" ? showBytes(value) : String(value ?? "()");
  if (row.isClock) return `the ${row.name} on channel ${channel}, at ${shown} ms`;
  if (row.number !== undefined) return `${wordsOf(row)} ${shown}`;
  return `${shown} from the ${row.name} on channel ${channel}`;
}

function describeMove(from: Op, { step }: State): string {
  if (from.node) return printInstruction(from.node);
  return step ? `the start of a step, for ${describeEvent(step.event)}` : "the event loop";
}

function lastMove({ timeline }: Context): string[] {
  const { movedFrom, effects = [], effectCount } = timeline.position;
  if (movedFrom === undefined) return [];
  const lines = effects.map((effect) => {
    const routine = effect.op === movedFrom ? "" : ` (${effect.op?.owner})`;
    return `${MARGIN}${describeEffect(effect)}${routine}`;
  });
  if (effectCount > effects.length) {
    lines.push(`${MARGIN}… and ${effectCount - effects.length} more`);
  }
  return [`ran   ${describeMove(movedFrom, timeline.state)}`, ...lines];
}

function present(context: Context): string[] {
  const { timeline } = context;
  const { state, time } = timeline;
  const { error } = timeline.position;
  const { steps, liveAtExit } = state.counters;
  const live = `${counted(liveAtExit, "cell")} live`;
  if (error) {
    const cell = error.fault?.cell;
    const history = cell ? historyOf(timeline, cell.id).lines() : [];
    return [
      `[${time}] ${formatRuntimeError(error)}`,
      ...sourceLines(context, error.place),
      ...history,
    ];
  }
  if (timeline.hasEnded) {
    return [`[${time}] The program exited with status ${state.status}, ${live}.`];
  }
  const { op } = state;
  if (!op?.node) {
    const size = counted(state.signals.size, "signal");
    return [`[${time}] In the event loop after ${counted(steps, "step")}: ${size}, ${live}.`];
  }
  return [
    `[${time}] ${formatPlace(op.node.place)} in ${op.owner}${state.step ? `, step ${steps}` : ""}`,
    ...sourceLines(context, op.node.place),
    `next  ${printInstruction(op.node)}`,
  ];
}

export function describeStop(context: Context, reason?: string): string[] {
  return [...(reason === undefined ? [] : [reason]), ...lastMove(context), ...present(context)];
}
