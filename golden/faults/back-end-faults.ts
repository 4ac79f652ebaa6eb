/** Faults in the C runtime, and in the machine that it is compared with. */
import type { Fault } from "./fault.js";

const PLAIN = { configuration: { level: 0 } } as const;
const OPTIMISED = { configuration: { level: 2 } } as const;
const HEAP = { part: "C runtime" } as const;
const SCHEDULER = { part: "C runtime", focus: "reactive" } as const;
const MACHINE = { part: "machine", focus: "reactive" } as const;

export const BACK_END_FAULTS: readonly Fault[] = [
  {
    ...MACHINE,
    ...OPTIMISED,
    name: "machine's watch wakes on None",
    file: "interp/signals/scheduler.ts",
    find: "each.needsSome &&",
    replace: "false &&",
  },
  {
    ...MACHINE,
    ...PLAIN,
    name: "machine's event wakes no output",
    file: "interp/signals/scheduler.ts",
    find: "step.outputs.push(output);",
    replace: "void output;",
  },
  {
    ...MACHINE,
    ...OPTIMISED,
    name: "machine drops a head that is still read",
    file: "interp/signals/stale-heads.ts",
    find: "count === node.cell.count",
    replace: "true",
  },
  {
    ...HEAP,
    ...PLAIN,
    name: "a type's own destroyer stops after one cell",
    file: "cbackend/emit/destroyers.ts",
    find: '"continue;"',
    replace: '"return;"',
  },
  {
    ...HEAP,
    ...PLAIN,
    name: "missing inc of what a Later yields",
    file: "runtime-c/reactive/later.c",
    find: "rz_inc(value.ref);",
    replace: "",
    focus: "reactive",
  },
  {
    ...HEAP,
    ...PLAIN,
    name: "doubled dec of an event's text",
    file: "runtime-c/reactive/step.c",
    find: "rz_dec(rz.event.value.ref);",
    replace: "rz_dec(rz.event.value.ref); rz_dec(rz.event.value.ref);",
    focus: "reactive",
  },
  {
    ...HEAP,
    ...PLAIN,
    name: "reuse of a shared signal",
    file: "runtime-c/reactive/signals.c",
    find: "if (!RZ_IS_UNIQUE(signal)) {",
    replace: "if (false) {",
    focus: "reactive",
  },
  {
    ...HEAP,
    ...PLAIN,
    name: "a dead cell's third field is not dropped",
    file: "runtime-c/heap/heap.c",
    find: "size_t slot = 2;",
    replace: "size_t slot = 3;",
  },
  {
    ...HEAP,
    ...OPTIMISED,
    name: "result of a shared Later is never dropped",
    file: "runtime-c/reactive/sharing.c",
    find: "rz_dec(entry->value.ref);",
    replace: "",
    focus: "reactive",
  },
  {
    ...SCHEDULER,
    ...PLAIN,
    name: "new signal joins at the end, not the cursor",
    file: "runtime-c/reactive/signals.c",
    find: "signal->next = rz.signals.cursor;",
    replace: "signal->next = &rz.signals.end;",
  },
  {
    ...SCHEDULER,
    ...PLAIN,
    name: "stale updated flag",
    file: "runtime-c/reactive/step.c",
    find: "rz.signals.stamp++;",
    replace: "",
  },
  {
    ...SCHEDULER,
    ...OPTIMISED,
    name: "watch wakes on None",
    file: "runtime-c/reactive/schedule.h",
    find: "else if (RZ_IS_CELL(source->head.ref))",
    replace: "else",
  },
  {
    ...SCHEDULER,
    ...OPTIMISED,
    name: "subscribers stay with a signal that switched",
    file: "runtime-c/reactive/signals.c",
    find: "while (signal->subscribers != NULL)",
    replace: "while (false)",
  },
];
