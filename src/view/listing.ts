/** The printed IR, with the instruction that each line stands for. */
import type { IrFunction, Program } from "../ir/ir.js";
import { printFunction, printInstruction } from "../ir/print.js";
import { forEachNode, type Node } from "../ir/walk.js";
import type { SourceFile } from "../syntax/source.js";
import type { IrLine, Listing } from "./recording.js";

export interface IndexedListing {
  readonly listing: Listing;
  readonly lineOfNode: ReadonlyMap<Node, number>;
}

function listFunction(fn: IrFunction, ir: IrLine[], lineOfNode: Map<Node, number>): void {
  const nodes: Node[] = [];
  forEachNode(fn.body, (node) => nodes.push(node));
  const [heading, ...lines] = printFunction(fn).split("\n");
  ir.push({ text: heading, place: fn.place });
  let next = 0;
  for (const text of lines) {
    const node = nodes.at(next);
    if (node !== undefined && text.trimStart().startsWith(printInstruction(node))) {
      const { file, line, column } = node.place;
      lineOfNode.set(node, ir.length);
      ir.push({ text, place: { file, line, column } });
      next++;
    } else {
      ir.push({ text });
    }
  }
}

export function listProgram(program: Program, sources: readonly SourceFile[]): IndexedListing {
  const ir: IrLine[] = [];
  const lineOfNode = new Map<Node, number>();
  for (const origin of ["user", "library"]) {
    for (const fn of program.functions) if (fn.origin === origin) listFunction(fn, ir, lineOfNode);
  }
  const mainFile = program.functions.find(({ name }) => name === program.main)?.place.file;
  const mainFirst = sources
    .map(({ path, text }) => ({ path, text }))
    .sort((left, right) => Number(right.path === mainFile) - Number(left.path === mainFile));
  return { listing: { sources: mainFirst, ir }, lineOfNode };
}
