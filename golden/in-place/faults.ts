/** Faults to plant in the rule of `@in_place`. Each makes it accept some function that allocates. */
import { brokenInPlace } from "../../src/in-place/check.js";
import { memo } from "../../src/support/memo.js";
import { typedProgram } from "../../src/types/testing.js";
import type * as Attack from "../../verify/in-place/attack.js";
import { generateProgram } from "../../verify/in-place/generate.js";
import type { Patch } from "../faults/fault.js";
import { importWith } from "../faults/in-memory.js";

function fault(file: string, find: string, replace: string): Patch {
  return { file: `src/in-place/${file}`, find, replace };
}

export const FAULTS: Readonly<Record<string, Patch>> = {
  "later uses are ignored": fault("future.ts", "this.reads.has(each));", "false);"),
  "a cell serves twice": fault("cells.ts", "if (spent !== undefined)", "if (false)"),
  "a shared cell is taken": fault("cells.ts", " ?? this.path.whyShared(cell)", ""),
  "a cell of any size fits": fault("cells.ts", "matched.size !== size", "false"),
  "a cell that is still read is taken": fault("cells.ts", "future.firstRead(cell.lineage) ?? ", ""),
  "an argument that is still needed is unique": fault(
    "cells.ts",
    "why !== undefined && each.key !== undefined",
    "false",
  ),
  "a callee's arguments are unique": fault("calls.ts", "sharing: sharings[at]", "sharing: UNIQUE"),
  "a call's result is unique": fault("calls.ts", "cells.fresh(type, result)", "cells.fresh(type)"),
  "a constructor's fields are unique": fault(
    "walk.ts",
    "return sharing;\n  }",
    "return new Map();\n  }",
  ),
  "a shared array is written": fault("building.ts", "if (reason !== undefined)", "if (false)"),
};

const HARMLESS = "fun entry _ = print (random_int 2 == 0)";

const refusals = new Map<number, boolean>();

function isRefused(seed: number): boolean {
  return memo(refusals, seed, () => brokenInPlace(typedProgram(generateProgram(seed))).length > 0);
}

/** The first seed that the rule refuses, and that the faulty rule lets through to a broken promise. */
export async function seedThatCatches(patch: Patch, count: number): Promise<number | undefined> {
  const faulty = (await importWith(patch, "verify/in-place/attack.ts")) as typeof Attack;
  // A copy that fails on everything would seem to be caught at once.
  if ((await faulty.judge(HARMLESS)) !== "kept") throw new Error("the faulty copy does not work");
  for (let seed = 1; seed <= count; seed++) {
    if (isRefused(seed) && (await faulty.attack(seed, 1)).broken.length > 0) return seed;
  }
  return undefined;
}
