/** The ways in which an editor moves through a run. Steps by line stop only in the user's files. */
import type { Context } from "../../interp/debugger/context.js";
import { isDerived } from "../../interp/debugger/stops.js";
import { seekBackwards } from "../../interp/debugger/time/search.js";
import type { Place } from "../../src/support/diagnostics/diagnostic.js";

/** Why a motion ended, as the `stopped` event says it. */
export interface Halt {
  readonly reason: "step" | "entry" | "pause" | "breakpoint" | "data breakpoint" | "exception";
  readonly description?: string;
  readonly hitBreakpointIds?: number[];
}

export type Motion = (context: Context) => Halt | Promise<Halt>;
export type Direction = "in" | "over" | "out";

const MOVES_PER_BREATH = 20_000;
const STEPPED: Halt = { reason: "step" };
export const BY_COMMAND: Halt = { reason: "step", description: "Moved from the debug console" };
const AT_START: Halt = { reason: "entry", description: "At the start of the run" };
export const WAITING: Halt = {
  reason: "pause",
  description:
    "Waiting for an event: `send` one in the debug console, or continue to end the input",
};

export function isUsers({ program: { userFiles } }: Context, { file }: Place): boolean {
  return userFiles === undefined || userFiles.has(file);
}

function usersPlace(context: Context): Place | undefined {
  const { op, image } = context.timeline.state;
  if (!op?.node || !isUsers(context, op.node.place)) return undefined;
  return isDerived(image.codeOf(op.owner).source, context.program) ? undefined : op.node.place;
}

function isSameLine(left: Place, right: Place | undefined): boolean {
  return left.line === right?.line && left.file === right.file;
}

function breakpointHere({ timeline, stops }: Context): Halt | undefined {
  const node = timeline.hasEnded ? undefined : timeline.state.op?.node;
  const hitBreakpointIds = stops.all
    .filter((stop) => stop.kind === "breakpoint" && node && stop.nodes.has(node))
    .map(({ number }) => number);
  return hitBreakpointIds.length > 0 ? { reason: "breakpoint", hitBreakpointIds } : undefined;
}

function takeHit(context: Context): Halt | undefined {
  const { timeline, stops } = context;
  const description = stops.takeHit(timeline.hasEnded ? undefined : timeline.state.op?.node);
  if (description === undefined) return undefined;
  return breakpointHere(context) ?? { reason: "data breakpoint", description };
}

async function runUntil(context: Context, isDone: () => boolean): Promise<Halt> {
  const { timeline, stops } = context;
  for (let moves = 1; timeline.advance(stops.listener); moves++) {
    const hit = takeHit(context);
    if (hit) return hit;
    if (isDone()) return STEPPED;
    if (moves % MOVES_PER_BREATH === 0 && (await context.isInterrupted())) {
      return { reason: "pause" };
    }
  }
  return timeline.hasEnded ? STEPPED : WAITING;
}

/** Continuing a program that is waiting already ends its input. */
export async function proceed(context: Context): Promise<Halt> {
  const { timeline } = context;
  const { time } = timeline;
  const halt = await runUntil(context, () => false);
  if (halt !== WAITING || timeline.time !== time) return halt;
  timeline.type({ kind: "end" });
  return runUntil(context, () => false);
}

export function start(stopsOnEntry: boolean): Motion {
  return async (context) => {
    const hit = breakpointHere(context);
    if (hit) return hit;
    const isDone = (): boolean => stopsOnEntry && usersPlace(context) !== undefined;
    const halt = isDone() ? STEPPED : await runUntil(context, isDone);
    return halt === STEPPED ? { reason: "entry" } : halt;
  };
}

export async function runToEnd(context: Context): Promise<Halt> {
  const halt = await proceed(context);
  return halt === WAITING ? proceed(context) : halt;
}

export function stepInstruction(direction: Direction): Motion {
  return (context) => {
    const { state } = context.timeline;
    const deepest = { in: Infinity, over: state.depth, out: state.depth - 1 }[direction];
    return runUntil(context, () => state.depth <= deepest);
  };
}

export function stepLine(direction: Direction): Motion {
  return (context) => {
    const { timeline } = context;
    const { state } = timeline;
    const { depth } = state;
    const from = state.op?.node?.place;
    let hasLeft = from === undefined;
    let lastDepth = depth;
    return runUntil(context, () => {
      // One move can return to the machine and enter its next callback, at the same depth.
      const hasReturned =
        lastDepth === depth && timeline.position.movedFrom?.node?.kind === "return";
      hasLeft ||= hasReturned || state.depth < depth;
      lastDepth = state.depth;
      const place = usersPlace(context);
      if (place === undefined) return false;
      if (hasLeft || direction === "out") return hasLeft;
      return state.depth === depth ? !isSameLine(place, from) : direction === "in";
    });
  };
}

export function stepEvent(context: Context): Promise<Halt> {
  const { timeline } = context;
  const { counters, step } = timeline.state;
  const wanted = counters.steps + (step ? 0 : 1);
  return runUntil(context, () => timeline.isBetweenSteps && counters.steps >= wanted);
}

/** Gives false, at the start of the run, if the test never held. */
function backTo({ timeline }: Context, test: () => boolean): boolean {
  return (
    seekBackwards(
      timeline,
      () => undefined,
      () => test() || undefined,
    ) ?? false
  );
}

/** Goes to the last instruction of the line before, over calls. */
function backToOtherLine(context: Context): boolean {
  const { timeline } = context;
  const { state } = timeline;
  const { depth } = state;
  const { steps } = state.counters;
  const from = timeline.hasEnded ? undefined : state.op?.node?.place;
  return backTo(context, () => {
    const place = usersPlace(context);
    if (place === undefined) return false;
    if (from === undefined || state.counters.steps !== steps || state.depth < depth) return true;
    return state.depth === depth && !isSameLine(place, from);
  });
}

/** Ends at the first instruction of the line before, which is where a step forwards stops. */
export function backLine(context: Context): Halt {
  const { timeline } = context;
  const { state } = timeline;
  if (!backToOtherLine(context)) return AT_START;
  const { time } = timeline;
  const { depth } = state;
  const { steps } = state.counters;
  const line = usersPlace(context)!;
  backToOtherLine(context);
  const isOnLine = (): boolean =>
    state.depth === depth &&
    state.counters.steps === steps &&
    isSameLine(line, usersPlace(context));
  while (timeline.time < time && !isOnLine()) timeline.advance();
  return STEPPED;
}

export function backInstruction({ timeline }: Context): Halt {
  if (timeline.time === 0) return AT_START;
  timeline.seek(timeline.time - 1);
  return STEPPED;
}

export function backEvent(context: Context): Halt {
  return backTo(context, () => context.timeline.isBetweenSteps) ? STEPPED : AT_START;
}

export function reverse(context: Context): Halt {
  const { timeline, stops } = context;
  if (stops.all.length === 0) timeline.seek(0);
  const hit = seekBackwards(timeline, stops.listener, () => takeHit(context));
  // Finding the start runs nothing, so no move has asked about a breakpoint there.
  return hit ?? breakpointHere(context) ?? AT_START;
}
