/** Finds the first thing that differs in two trace records, looking at causes before effects. */
import { formatRuntimeError } from "../../src/trace/runtime-error.js";
import type {
  Counters,
  Exit,
  RuntimeError,
  Snapshot,
  TraceRecord,
  TracedCell,
  TracedSignal,
} from "../../src/trace/trace.js";
import type { Mismatch } from "./difference.js";
import { compareText } from "./text.js";

type Finding = Mismatch | undefined;

function compareValue<T extends string | number>(
  subject: string,
  native: T,
  simulator: T,
): Finding {
  if (native === simulator) return undefined;
  return { subject, values: { native: String(native), simulator: String(simulator) } };
}

function compareStrings(subject: string, native: string, simulator: string): Finding {
  return compareText(subject, ["native", native], ["simulator", simulator]);
}

/** Where one list is shorter, `compare` is given nothing for it. */
function compareInOrder<T>(
  native: readonly T[],
  simulator: readonly T[],
  compare: (native: T | undefined, simulator: T | undefined, index: number) => Finding,
): Finding {
  for (let index = 0; index < Math.max(native.length, simulator.length); index++) {
    const finding = compare(native.at(index), simulator.at(index), index);
    if (finding) return finding;
  }
  return undefined;
}

const MAX_NAME_LENGTH = 40;

function nameOfCell({ id, kind, name }: TracedCell): string {
  const shown = kind === "string" ? JSON.stringify(name.slice(0, MAX_NAME_LENGTH)) : name;
  return `cell #${id} (${`${kind} ${shown}`.trimEnd()})`;
}

function compareSameCell(native: TracedCell, simulator: TracedCell): Finding {
  const cell = nameOfCell(simulator);
  return (
    compareValue(`the kind of ${cell}`, native.kind, simulator.kind) ??
    compareStrings(`the name of ${cell}`, native.name, simulator.name) ??
    compareValue(`the tag of ${cell}`, native.tag, simulator.tag) ??
    compareValue(`the count of ${cell}`, native.count, simulator.count) ??
    compareInOrder(native.fields, simulator.fields, (ours = "none", theirs = "none", field) => {
      const finding = compareValue(`field ${field} of ${cell}`, ours, theirs);
      return finding && { ...finding, field };
    })
  );
}

/** Cells are listed by number, so the lower of two numbers is missing from the other heap. */
function compareCells(native: TracedCell | undefined, simulator: TracedCell | undefined): Finding {
  if (native && simulator && native.id === simulator.id) {
    const finding = compareSameCell(native, simulator);
    return finding && { ...finding, cell: native.id };
  }
  const lone = (native?.id ?? Infinity) < (simulator?.id ?? Infinity) ? native : simulator;
  if (!lone) return undefined;
  const state = (cell: TracedCell | undefined): string =>
    cell === lone ? `live, with count ${lone.count}` : "not live";
  return {
    subject: nameOfCell(lone),
    values: { native: state(native), simulator: state(simulator) },
    cell: lone.id,
  };
}

function describeSignal(signal: TracedSignal | undefined): string {
  if (!signal) return "the end of the list";
  const state = signal.updated ? "updated" : "not updated";
  return `signal ${signal.number} in cell #${signal.cell}, ${state}`;
}

function compareSnapshots(native: Snapshot, simulator: Snapshot): Finding {
  return (
    compareStrings("the event", JSON.stringify(native.event), JSON.stringify(simulator.event)) ??
    compareInOrder(native.cells, simulator.cells, compareCells) ??
    compareInOrder(native.signals, simulator.signals, (ours, theirs, index) => {
      const subject = `position ${index} of the signal list`;
      const finding = compareValue(subject, describeSignal(ours), describeSignal(theirs));
      return finding && { ...finding, cell: (theirs ?? ours)?.cell };
    }) ??
    compareInOrder(native.freeList ?? [], simulator.freeList ?? [], (ours, theirs, index) => {
      const [here, there] = [ours, theirs].map((id) => (id === undefined ? "the end" : `#${id}`));
      const finding = compareValue(`position ${index} of the free list`, here, there);
      return finding && { ...finding, cell: theirs ?? ours };
    })
  );
}

export function describeRuntimeError(error: RuntimeError | null | undefined): string {
  return error ? formatRuntimeError(error) : "none";
}

function compareExits(native: Exit, simulator: Exit): Finding {
  const [ours, theirs] = [native.error, simulator.error].map(describeRuntimeError);
  return (
    compareValue("the runtime error", ours, theirs) ??
    compareValue("the exit status", native.status, simulator.status)
  );
}

function describeProgress(record: TraceRecord): string {
  switch (record.at) {
    case "start":
      return "starts the event loop";
    case "step":
      return `finishes step ${record.step}`;
    case "end":
      return "returns from entry";
    case "exit":
      return record.error ? `stops with ${formatRuntimeError(record.error)}` : "exits";
  }
}

function compareStates(native: TraceRecord, simulator: TraceRecord): Finding {
  if (native.at === "exit" && simulator.at === "exit") return compareExits(native, simulator);
  const progress = compareValue(
    "how the run goes on",
    describeProgress(native),
    describeProgress(simulator),
  );
  if (progress || native.at === "exit" || simulator.at === "exit") return progress;
  return compareSnapshots(native, simulator);
}

function compareCounters(native: Counters, simulator: Counters): Finding {
  for (const name of Object.keys(simulator) as (keyof Counters)[]) {
    const finding = compareValue(`the counter ${name}`, native[name], simulator[name]);
    if (finding) return finding;
  }
  return undefined;
}

export function compareRecords(native: TraceRecord, simulator: TraceRecord): Finding {
  const [ourSent, theirSent] = [native.sent, simulator.sent].map((sent) => JSON.stringify(sent));
  return (
    compareStates(native, simulator) ??
    compareStrings("the output", native.output, simulator.output) ??
    compareStrings("what was sent to ports", ourSent, theirSent) ??
    compareCounters(native.counters, simulator.counters)
  );
}
