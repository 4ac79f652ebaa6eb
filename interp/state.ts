/** The state of a run at its start. */
import { CONSOLE_CHANNEL, KEYBOARD_CHANNEL } from "../src/events/world.js";
import type { Counters } from "../src/trace/trace.js";
import { createRandom } from "../src/support/values/random.js";
import { UNSET } from "./heap/cell.js";
import { createPool } from "./heap/pool.js";
import { createAgenda } from "./signals/agenda.js";
import { createSignalList } from "./signals/list.js";
import { createSource } from "./signals/node.js";
import type { Host, Image, Op, State } from "./model.js";

export function createState(image: Image, host: Host, start: Op, memoryBudget: number): State {
  return {
    image,
    host,
    op: start,
    stack: [UNSET],
    base: 0,
    depth: 0,
    resume: undefined,
    answer: undefined,
    status: undefined,
    instructions: 0,
    counters: createCounters(),
    newest: undefined,
    pool: image.program.pool && createPool(image.program.pool),
    dying: [],
    walkCells: [],
    walkParts: [],
    freeBytes: memoryBudget,
    lastMark: 0,
    globals: [],
    random: createRandom(host.world.seed),
    signals: createSignalList(),
    agenda: createAgenda(),
    writtenHeads: new Set(),
    holders: [],
    channels: new Map([
      [CONSOLE_CHANNEL, createSource()],
      [KEYBOARD_CHANNEL, createSource()],
    ]),
    outputs: new Set(),
    retained: new Set(),
    kept: new Set(),
    queue: { older: [], newer: [], channelsMade: 0 },
    sweepKeptAt: 0,
    registered: 0,
    step: undefined,
    epoch: 1,
    port: undefined,
    line: "",
    captured: undefined,
    written: "",
    sent: [],
    signalsReported: 0,
  };
}

function createCounters(): Counters {
  return {
    steps: 0,
    allocs: 0,
    frees: 0,
    reuses: 0,
    incs: 0,
    decs: 0,
    peakLive: 0,
    liveAtExit: 0,
    signalsCreated: 0,
    signalsVisited: 0,
    peakSignals: 0,
    arrayAllocs: 0,
    arrayCopies: 0,
    maxRelease: 0,
  };
}

/** A mark that no cell bears yet. */
export function freshMark(state: State): number {
  return ++state.lastMark;
}
