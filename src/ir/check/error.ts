import type { Place } from "../../support/diagnostics/diagnostic.js";
import type { IrFunction } from "../ir.js";
import { printInstruction } from "../print.js";
import type { Node } from "../walk.js";

/** IR that breaks a rule. Out of the pipeline, it is a fault of the compiler. */
export class IrError extends Error {
  readonly place: Place;

  constructor(
    readonly fn: IrFunction,
    readonly node: Node,
    readonly problem: string,
  ) {
    super(`in ${fn.name}, at \`${printInstruction(node)}\`: ${problem}`);
    this.place = node.place;
  }
}
