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

/** The rows that the program holds and the target lacks, first those with a known use. */
export function lacksOf({ outside }: Program, lacks: readonly Lack[]): { row: Row; lack: Lack }[] {
  const rows = new Set([...(outside.uses?.keys() ?? []), ...outside.calls, ...outside.channels]);
  return [...rows].flatMap((row) => {
    const lack = lacks.find((each) => covers(each, row));
    return lack ? [{ row, lack }] : [];
  });
}

/** `system` is what the message calls the target. Printed IR keeps no uses, so it gets no place. */
export function refuseLacks(program: Program, system: string, lacks: readonly Lack[]): void {
  const first = lacksOf(program, lacks).at(0);
  if (first === undefined) return;
  const use = program.outside.uses?.get(first.row);
  const problem = `needs ${first.lack.name}, which ${system} does not have`;
  throw use ? new CompileError(use, `this ${problem}`) : new BuildError(`the program ${problem}`);
}
