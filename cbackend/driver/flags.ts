/** The C compiler's flags, which gcc and clang both take. */
import type { NativeOptions } from "../options.js";
import type { Unit } from "../units.js";

const COMMON = ["-std=c11", "-ffp-contract=off", "-fno-stack-protector", "-pipe", "-w"];
const SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"];

/** The world mostly waits for the system, so it gets the level that compiles sooner. */
export function compileFlags(unit: Unit, options: NativeOptions): string[] {
  if (options.sanitize) return [...COMMON, ...SANITIZERS, "-O1", "-g", "-fno-omit-frame-pointer"];
  return [...COMMON, unit.name === "world" ? "-O1" : "-O2"];
}

export function linkFlags(options: NativeOptions): string[] {
  return ["-pthread", "-lm", ...(options.sanitize ? SANITIZERS : [])];
}
