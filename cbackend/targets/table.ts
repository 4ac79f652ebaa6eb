/** The targets, by the names that `--target` takes. */
import { POSIX } from "../platforms.js";
import type { Target } from "./target.js";

const NATIVE: Target = {
  platform: POSIX,
  compilerParts: [],
  flags: ["-pthread"],
  linkFlags: ["-lm"],
  extension: "",
  hasSanitizers: true,
  lacks: [],
};

const TARGETS = {
  native: NATIVE,
} satisfies Record<string, Target>;

export type TargetName = keyof typeof TARGETS;

export const TARGET_NAMES = Object.keys(TARGETS) as TargetName[];

export function targetOf({ target = "native" }: { readonly target?: TargetName }): Target {
  return TARGETS[target];
}
