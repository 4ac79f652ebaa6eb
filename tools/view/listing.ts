/** The printed IR, with the instruction that each line stands for. */
import type { IrFunction, Program } from "../../src/ir/ir.js";
import { listFunction } from "../../src/ir/listing.js";
import type { Node } from "../../src/ir/walk.js";
import type { SourceFile } from "../../src/support/source.js";
import type { IrLine, Listing } from "./recording.js";

export interface IndexedListing {
  readonly listing: Listing;
  readonly lineOfNode: ReadonlyMap<Node, number>;
}

function addFunction(fn: IrFunction, ir: IrLine[], lineOfNode: Map<Node, number>): void {
  const [heading, ...lines] = listFunction(fn);
  ir.push({ text: heading.text, place: fn.place });
  for (const { text, node } of lines) {
    if (node === undefined) {
      ir.push({ text });
    } else {
      const { file, line, column } = node.place;
      lineOfNode.set(node, ir.length);
      ir.push({ text, place: { file, line, column } });
    }
  }
  ir.push({ text: "" });
}

export function listProgram(program: Program, sources: readonly SourceFile[]): IndexedListing {
  const ir: IrLine[] = [];
  const lineOfNode = new Map<Node, number>();
  for (const origin of ["user", "library"]) {
    for (const fn of program.functions) if (fn.origin === origin) addFunction(fn, ir, lineOfNode);
  }
  const mainFile = program.functions.find(({ name }) => name === program.main)?.place.file;
  const mainFirst = sources
    .map(({ path, text }) => ({ path, text }))
    .sort((left, right) => Number(right.path === mainFile) - Number(left.path === mainFile));
  return { listing: { sources: mainFirst, ir }, lineOfNode };
}
