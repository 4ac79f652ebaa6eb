/** The C compiler's flags, which gcc and clang both take. */
import type { NativeOptions } from "../options.js";
import type { Unit } from "../units.js";

const COMMON = ["-std=c11", "-ffp-contract=off", "-fno-stack-protector", "-pipe", "-w"];
/** Packing a cell's fields into vector registers only lengthens the path from cell to cell. */
const SCALAR_FIELDS = "-fno-tree-slp-vectorize";
/** Where build time counts: merging functions into large ones adds a third to it. */
const SEPARATE_FUNCTIONS = "-fno-inline-functions-called-once";
const SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"];

export function compileFlags(unit: Unit, options: NativeOptions): string[] {
  const tuning = unit.level === 1 ? SEPARATE_FUNCTIONS : SCALAR_FIELDS;
  if (!options.sanitize) return [...COMMON, `-O${unit.level}`, tuning];
  return [
    ...COMMON,
    ...SANITIZERS,
    `-O${Math.min(unit.level, 1)}`,
    "-g",
    "-fno-omit-frame-pointer",
  ];
}

export function linkFlags(options: NativeOptions): string[] {
  return ["-pthread", "-lm", ...(options.sanitize ? SANITIZERS : [])];
}
