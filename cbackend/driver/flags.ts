/** The C compiler's flags. gcc and clang both take all but `BULK_FLAGS`. */
import type { NativeOptions } from "../options.js";
import { targetOf } from "../targets/table.js";
import type { Unit } from "../units.js";

const COMMON = ["-std=c11", "-ffp-contract=off", "-fno-stack-protector", "-pipe", "-w"];
/** Packing a cell's fields into vector registers only lengthens the path from cell to cell. */
const SCALAR_FIELDS = "-fno-tree-slp-vectorize";
/** Where build time counts: merging functions into large ones adds a third to it. */
const SEPARATE_FUNCTIONS = "-fno-inline-functions-called-once";
/** `-O1` leaves this out, though it costs no build time, and each event passes several. */
const TAIL_CALLS = "-foptimize-sibling-calls";
const SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"];

/** These passes take a third of gcc's time at `-O1`, and find little in generated code. */
const SKIPPED_PASSES = `
  tree-pta tree-dominator-opts dse tree-dse if-conversion if-conversion2 ssa-phiopt ssa-backprop
  ipa-modref ipa-pure-const ipa-reference tree-ch tree-loop-optimize move-loop-invariants
  tree-bit-ccp tree-slsr tree-reassoc tree-copy-prop cprop-registers tree-ccp dce forward-propagate`;

/** A pragma would do for any compiler, but gcc reads it again for each function: a tenth more. */
export const BULK_FLAGS: readonly string[] = [
  ...SKIPPED_PASSES.trim()
    .split(/\s+/)
    .map((pass) => `-fno-${pass}`),
  "-fira-algorithm=priority",
];

export function compileFlags(unit: Unit, options: NativeOptions): string[] {
  const tuning = unit.level === 1 ? [SEPARATE_FUNCTIONS, TAIL_CALLS] : [SCALAR_FIELDS];
  const common = [...COMMON, ...targetOf(options).flags];
  if (!options.sanitize) return [...common, `-O${unit.level}`, ...tuning];
  return [
    ...common,
    ...SANITIZERS,
    `-O${Math.min(unit.level, 1)}`,
    "-g",
    "-fno-omit-frame-pointer",
  ];
}

/** For C that is not ours, in the compiler's own dialect. Its errors are read, so they are plain. */
export function foreignFlags(options: NativeOptions): string[] {
  const tuning = options.sanitize ? [...SANITIZERS, "-O1", "-g"] : ["-O2"];
  return ["-ffp-contract=off", "-fdiagnostics-color=never", ...targetOf(options).flags, ...tuning];
}

export function linkFlags(options: NativeOptions): string[] {
  const target = targetOf(options);
  return [...target.flags, ...target.linkFlags, ...(options.sanitize ? SANITIZERS : [])];
}
