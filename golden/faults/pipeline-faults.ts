/** Faults in the passes, which both back ends would inherit. */
import type { Fault } from "./fault.js";

const COUNTING = { part: "counting", configuration: { level: 0 } } as const;
const OPTIMISED_COUNTING = { part: "counting", configuration: { level: 2 } } as const;
const OPTIMISER = { part: "optimiser", configuration: { level: 2 } } as const;

export const PIPELINE_FAULTS: readonly Fault[] = [
  {
    ...COUNTING,
    name: "missing inc of a shared operand",
    file: "src/rc/insert-counts.ts",
    find: 'else out.push({ kind: "inc", variable, place: node.place });',
    replace: "",
  },
  {
    ...COUNTING,
    name: "missing inc of a field",
    file: "src/rc/insert-counts.ts",
    find: 'else out.push({ kind: "inc", variable: target, place });',
    replace: "",
  },
  {
    ...COUNTING,
    name: "doubled dec",
    file: "src/rc/insert-counts.ts",
    find: 'out.push({ kind: "dec", variable, place });',
    replace: 'out.push({ kind: "dec", variable, place }, { kind: "dec", variable, place });',
  },
  {
    ...COUNTING,
    name: "missing dec on entering a branch",
    file: "src/rc/insert-counts.ts",
    find: "this.lifetimes.endingOnEntry(block)",
    replace: "[]",
  },
  {
    ...COUNTING,
    name: "dec of a borrowed variable",
    file: "src/rc/insert-counts.ts",
    find: "isCounted(variable) && !this.borrowed.has(variable)",
    replace: "isCounted(variable)",
  },
  {
    ...OPTIMISED_COUNTING,
    name: "release drops a field that is kept",
    file: "src/rc/fuse-counts.ts",
    find: "(_, index) => kept[index]",
    replace: "() => undefined",
  },
  {
    ...OPTIMISED_COUNTING,
    name: "inc put off past its holder's last use",
    file: "src/rc/fuse-counts.ts",
    find: "this.heldByAny(path, handedOver)",
    replace: "[]",
  },
  {
    ...OPTIMISED_COUNTING,
    name: "reuse of a shared cell as unique",
    file: "src/rc/known-unique.ts",
    find: "return !this.shared.has(atom);",
    replace: "return true;",
  },
  {
    ...OPTIMISED_COUNTING,
    name: "store skipped of a field that changed",
    file: "src/rc/skip-stores.ts",
    find: "isFieldOf(old.cell, index, arg, definitions) &&",
    replace: "",
  },
  {
    ...OPTIMISER,
    name: "subtraction folded backwards",
    file: "src/optimise/simplify/fold.ts",
    find: "int_sub: (left, right) => wrapped(left - right)",
    replace: "int_sub: (left, right) => wrapped(right - left)",
  },
  {
    ...OPTIMISER,
    name: "constructors of a loop fill the wrong field",
    file: "src/optimise/constructor-loops.ts",
    find: "{ built: instruction, index }",
    replace: "{ built: instruction, index: 0 }",
  },
  {
    ...OPTIMISER,
    name: "fusion lets a list's effects wait for its reader's",
    file: "src/optimise/fusion/conduct.ts",
    find: "((first | second) & ACTS) === 0",
    replace: "true",
  },
  {
    ...OPTIMISER,
    name: "a folded with-loop forgets its default",
    file: "src/lower/folding/folded-array.ts",
    find: "lower.items.every(isZero) &&",
    replace: "",
  },
  {
    ...OPTIMISER,
    name: "a helper's block is computed from its first branch alone",
    file: "src/lower/folding/loop-helpers.ts",
    find: "whenFalse: inner(block.whenFalse)",
    replace: "whenFalse: inner(block.whenTrue)",
  },
  {
    ...OPTIMISER,
    name: "changed tail is called steady",
    file: "src/optimise/signals/update-in-place.ts",
    find: 'isSteady ? "update_signal_steady" : "update_signal"',
    replace: '"update_signal_steady"',
    focus: "reactive",
  },
  {
    ...OPTIMISER,
    name: "a merged signal forgets its state",
    file: "src/optimise/signals/merged-function.ts",
    find: "jump(label, values, place)",
    replace: "jump(label, [values[0], ...state], place)",
    focus: "reactive",
  },
  {
    ...OPTIMISER,
    name: "a shape is packed without those that share its cells",
    file: "src/optimise/pack-fields.ts",
    find: "program.pool ? new Groups",
    replace: "true ? new Groups",
  },
  {
    ...OPTIMISER,
    name: "dropped cells are never reused",
    file: "src/pipeline.ts",
    find: "run: reuseDroppedCells",
    replace: "run: (program) => program",
  },
  {
    ...OPTIMISER,
    name: "budget for copying code is too large",
    file: "src/optimise/budget.ts",
    find: "GROWTH_FACTOR * sizeOfProgram(lowered)",
    replace: "32 * sizeOfProgram(lowered)",
  },
];
