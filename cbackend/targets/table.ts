/** The targets, by the names that `--target` takes. */
import { POSIX } from "../platforms.js";
import { CORTEX_M3 } from "./cortex-m3.js";
import type { Target } from "./target.js";
import { WASM32 } from "./wasm32.js";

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
  wasm32: WASM32,
  "cortex-m3": CORTEX_M3,
} satisfies Record<string, Target>;

export type TargetName = keyof typeof TARGETS;

export const TARGET_NAMES = Object.keys(TARGETS) as TargetName[];

export function targetOf({ target = "native" }: { readonly target?: TargetName }): Target {
  return TARGETS[target];
}
