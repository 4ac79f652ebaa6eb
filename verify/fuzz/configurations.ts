/** The ways of compiling that each program is tried in. */
import { MEMORY_MODES } from "../../src/ir/memory.js";
import { OPTIMISATION_NAMES, type CompileOptions } from "../../src/pipeline.js";

export type Configuration = Pick<CompileOptions, "level" | "disabled" | "memory">;

const LEVELS = [0, 2] as const;

/** What is pinned is not varied. Turning off an optimisation pins `-O2`, where it would run. */
export function configurationsFor(pinned: Partial<Configuration> = {}): Configuration[] {
  const { disabled = [] } = pinned;
  const level = pinned.level ?? (disabled.length > 0 ? 2 : undefined);
  const levels = level === undefined ? LEVELS : [level];
  const modes = pinned.memory === undefined ? MEMORY_MODES : [pinned.memory];
  return modes.flatMap((memory) => levels.map((level) => ({ level, disabled, memory })));
}

/** The first optimised configuration, less each optimisation in turn. */
export function eachDisabledIn(configurations: readonly Configuration[]): Configuration[] {
  const base = configurations.find(({ level }) => level > 0);
  if (base === undefined) return [];
  const { disabled = [] } = base;
  return OPTIMISATION_NAMES.filter((name) => !disabled.includes(name)).map((name) => ({
    ...base,
    disabled: [...disabled, name],
  }));
}

/** Only this is held to the cost of `-O0`, which has its own way to reuse and borrow. */
export function isFullyOptimised({ level, disabled = [] }: Configuration): boolean {
  return level > 0 && disabled.length === 0;
}

/** As the command line spells it. */
export function flagsOf({ level, disabled = [], memory = "eager" }: Configuration): string {
  const flags = [`-O${level}`, ...disabled.map((name) => `--disable ${name}`)];
  if (memory !== "eager") flags.push(`--memory ${memory}`);
  return flags.join(" ");
}
