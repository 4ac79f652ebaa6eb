/** The targets, by the names that `--target` takes. */
import { platformFiles, POSIX } from "../platforms.js";
import { CORTEX_M3 } from "./cortex-m3.js";
import type { Target } from "./target.js";
import { WASM32 } from "./wasm32.js";
import { WINDOWS, WINDOWS_AT_HOME } from "./windows.js";

const NATIVE: Target = {
  platform: POSIX,
  helperFiles: platformFiles("posix/foreign", "bell.c helper.c"),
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
  windows: WINDOWS,
} satisfies Record<string, Target>;

export type TargetName = keyof typeof TARGETS;

export const TARGET_NAMES = Object.keys(TARGETS) as TargetName[];

export function targetOf(
  { target = "native" }: { readonly target?: TargetName },
  host = process.platform,
): Target {
  const isAtHome = host === "win32" && (target === "native" || target === "windows");
  return isAtHome ? WINDOWS_AT_HOME : TARGETS[target];
}
