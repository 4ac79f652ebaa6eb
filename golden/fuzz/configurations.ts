/** The ways of compiling that each program is tried in. */
import { OPTIMISATION_NAMES, type CompileOptions } from "../../src/pipeline.js";

export type Configuration = Omit<CompileOptions, "check">;

const LEVELS = [0, 2] as const;

/** What is pinned is not varied. Turning off an optimisation pins `-O2`, where it would run. */
export function configurationsFor(pinned: Partial<Configuration> = {}): Configuration[] {
  const { disabled = [] } = pinned;
  const level = pinned.level ?? (disabled.length > 0 ? 2 : undefined);
  return LEVELS.filter((each) => each === (level ?? each)).map((level) => ({ level, disabled }));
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

/** As the command line spells it. */
export function flagsOf({ level, disabled = [] }: Configuration): string {
  return [`-O${level}`, ...disabled.map((name) => `--disable ${name}`)].join(" ");
}
