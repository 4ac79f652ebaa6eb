/** The commands that move through time. */
import { LIBRARY_OUTSIDE, scriptedRows } from "../../../src/ir/outside.js";
import { CompileError } from "../../../src/support/diagnostics/diagnostic.js";
import { parseScript, type ScriptEvent } from "../../../src/events/script.js";
import { type Command, CommandError, type Context, readNumber } from "../context.js";
import { seekBackwards } from "../time/search.js";
import { describeStop } from "./stop-view.js";

const MOVES_PER_BREATH = 200_000;
const WAITING = "The program waits for an event: `send` one, or `continue` to end its input.";
const AT_START = "This is the start of the run.";
const EVENT_WORDS = [...LIBRARY_OUTSIDE.channels.flatMap((row) => row.word ?? []), "advance"];
const EVENT_FORMS = "`console TEXT`, `key KEY`, `port N TEXT` or `advance MS`";

/** Moves until `isDone` holds after a move. Gives the reason, if it stopped for another. */
async function runUntil(
  context: Context,
  isDone: () => boolean,
  typedOnly = false,
): Promise<string | undefined> {
  const { timeline, stops } = context;
  for (let moves = 1; timeline.advance(stops.listener, typedOnly); moves++) {
    const hit = stops.takeHit(timeline.hasEnded ? undefined : timeline.state.op?.node);
    if (hit !== undefined || isDone()) return hit;
    if (moves % MOVES_PER_BREATH === 0 && (await context.isInterrupted())) return "Interrupted.";
  }
  return timeline.hasEnded || typedOnly ? undefined : WAITING;
}

function requireRunning({ timeline }: Context): void {
  if (!timeline.hasEnded) return;
  throw new CommandError("the run is over; `back`, `reverse-continue` and `goto` return into it");
}

/** Runs to a goal, as many times as the operand says. `goalFrom` is asked at the start of each. */
function repeating(goalFrom: (context: Context) => () => boolean): Command["run"] {
  return async (context, operand) => {
    let left = readNumber(operand, 1);
    requireRunning(context);
    if (left === 0) return describeStop(context);
    let isAtGoal = goalFrom(context);
    const reason = await runUntil(context, () => {
      if (!isAtGoal()) return false;
      isAtGoal = goalFrom(context);
      return --left === 0;
    });
    return describeStop(context, reason);
  };
}

function overCalls({ timeline: { state } }: Context): () => boolean {
  const { depth } = state;
  return () => state.depth <= depth;
}

function toAnotherLine({ timeline: { state } }: Context): () => boolean {
  const { depth } = state;
  const from = state.op?.node?.place;
  return () => {
    const place = state.op?.node?.place;
    if (state.depth !== depth) return state.depth < depth;
    return place === undefined || place.line !== from?.line || place.file !== from.file;
  };
}

function outOfFrame({ timeline: { state }, frame }: Context): () => boolean {
  const depth = state.depth - frame;
  return () => state.depth < depth;
}

function throughStep({ timeline }: Context): () => boolean {
  const { counters, step } = timeline.state;
  const wanted = counters.steps + (step ? 0 : 1);
  return () => timeline.isBetweenSteps && counters.steps >= wanted;
}

async function continueRun(context: Context): Promise<string[]> {
  requireRunning(context);
  const { timeline } = context;
  const { time } = timeline;
  let reason = await runUntil(context, () => false);
  if (reason === WAITING && timeline.time === time) {
    timeline.type({ kind: "end" });
    reason = await runUntil(context, () => false);
  }
  return describeStop(context, reason);
}

async function goTo(context: Context, time: number): Promise<string[]> {
  const { timeline } = context;
  timeline.seek(Math.max(0, Math.min(time, timeline.frontier)));
  if (time < 0) return describeStop(context, AT_START);
  const reason =
    timeline.time < time ? await runUntil(context, () => timeline.time === time) : undefined;
  return describeStop(context, reason);
}

function reverseContinue(context: Context): string[] {
  const { timeline, stops } = context;
  if (stops.all.length === 0) timeline.seek(0);
  const hit = seekBackwards(timeline, stops.listener, () => stops.takeHit(timeline.state.op?.node));
  return describeStop(context, hit ?? AT_START);
}

function readEvent(text: string, { program }: Context): ScriptEvent {
  try {
    const event = parseScript(
      { path: "", text },
      undefined,
      scriptedRows(program.outside),
    ).events.at(0);
    if (event) return event;
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    if (EVENT_WORDS.includes(text.split(/\b/)[0])) throw new CommandError(error.message);
  }
  throw new CommandError(`an event is ${EVENT_FORMS}`);
}

function queue(context: Context, operand: string): string[] {
  const event = readEvent(operand, context);
  requireRunning(context);
  const { timeline } = context;
  const isInPast = timeline.time < timeline.frontier;
  timeline.type(event);
  return isInPast ? ["The run takes another course from here."] : [];
}

async function send(context: Context, operand: string): Promise<string[]> {
  const { timeline } = context;
  const notes = queue(context, operand);
  const { steps } = timeline.state.counters;
  const reason = await runUntil(context, () => false, true);
  const isIgnored = timeline.isBetweenSteps && timeline.state.counters.steps === steps;
  const ignored = "No step ran: no clock fell due, or the program does not have that channel open.";
  return [...notes, ...describeStop(context, reason ?? (isIgnored ? ignored : undefined))];
}

const stepping = { operand: "[N]", repeats: true };
const typing = {
  operand: "EVENT",
  complete: (): string[] => EVENT_WORDS,
};

export const MOVING_COMMANDS: readonly Command[] = [
  {
    ...stepping,
    name: "step",
    aliases: ["s"],
    summary: "Run one IR instruction",
    run: repeating(() => () => true),
  },
  {
    ...stepping,
    name: "next",
    aliases: ["n"],
    summary: "Run one instruction, and all of a call that it makes",
    run: repeating(overCalls),
  },
  {
    ...stepping,
    name: "line",
    summary: "Run to another source line, over calls",
    run: repeating(toAnotherLine),
  },
  {
    name: "finish",
    repeats: true,
    summary: "Run until the function returns",
    run: repeating(outOfFrame),
  },
  {
    ...stepping,
    name: "tick",
    aliases: ["t"],
    summary: "Run to the end of one event's step",
    run: repeating(throughStep),
  },
  {
    name: "continue",
    aliases: ["c", "run"],
    summary: "Run to a breakpoint, a watch, a fault or the end",
    run: continueRun,
  },
  {
    ...stepping,
    name: "back",
    aliases: ["rs", "reverse-step"],
    summary: "Undo one instruction",
    run: (context, operand) => goTo(context, context.timeline.time - readNumber(operand, 1)),
  },
  {
    name: "reverse-continue",
    aliases: ["rc"],
    repeats: true,
    summary: "Go back to a breakpoint, a watch or the start",
    run: reverseContinue,
  },
  {
    name: "goto",
    operand: "TIME",
    summary: "Go to a time, as stops and histories show it in brackets",
    run: (context, operand) => goTo(context, readNumber(operand)),
  },
  {
    ...typing,
    name: "send",
    summary: "Run an event now: console TEXT, key K, port N TEXT, advance MS",
    run: send,
  },
  { ...typing, name: "queue", summary: "Make this the next event, to step through it", run: queue },
];
