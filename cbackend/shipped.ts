/** The builds that users get, which have no counters and no trace. */
import type { Program } from "../src/ir/ir.js";
import { groupsByEffort } from "./emit/effort.js";
import type { NativeOptions } from "./options.js";

export interface ShippedBuild {
  /** The commands that make it. */
  readonly name: string;
  readonly options: NativeOptions;
}

/** The two commands give different C only for a program so large that `run` saves effort on it. */
export function shippedBuildsOf(program: Program): ShippedBuild[] {
  const savesEffort = groupsByEffort(program, {}).some(({ effort }) => effort === "quick");
  if (!savesEffort) return [{ name: "`rizzo run` and `rizzo build`", options: {} }];
  return [
    { name: "`rizzo run`", options: {} },
    { name: "`rizzo build`", options: { fullEffort: true } },
  ];
}
