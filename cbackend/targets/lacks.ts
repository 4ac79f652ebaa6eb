/** Using what a target lacks is a compile error at the use. */
import type { Program } from "../../src/ir/ir.js";
import type { Row } from "../../src/ir/row-names.js";
import { CompileError } from "../../src/support/diagnostics/diagnostic.js";
import { BuildError } from "../driver/build-error.js";
import type { Lack } from "./target.js";

function covers({ features = [], rows = [] }: Lack, row: Row): boolean {
  if (row.feature !== undefined && features.includes(row.feature)) return true;
  return row.feature !== "foreign" && rows.includes(row.name);
}

/** `system` is what the message calls the target. Printed IR keeps no uses, so it gets no place. */
export function refuseLacks({ outside }: Program, system: string, lacks: readonly Lack[]): void {
  const held = [...outside.calls, ...outside.channels];
  for (const row of [...(outside.uses?.keys() ?? []), ...held]) {
    const lack = lacks.find((each) => covers(each, row));
    if (lack === undefined) continue;
    const use = outside.uses?.get(row);
    if (use === undefined) throw new BuildError(`${system} has no ${lack.name}`);
    throw new CompileError(use, `this needs ${lack.name}, which ${system} does not have`);
  }
}
