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

/** `sources` has the user's files first. Of the rest, only those that gave any IR are kept. */
export function listProgram(program: Program, sources: readonly SourceFile[]): IndexedListing {
  const ir: IrLine[] = [];
  const lineOfNode = new Map<Node, number>();
  for (const origin of ["user", "library"]) {
    for (const fn of program.functions) if (fn.origin === origin) listFunction(fn, ir, lineOfNode);
  }
  const files = new Set(ir.map((line) => line.place?.file));
  const shown = sources.filter(({ path }) => files.has(path));
  return { listing: { sources: shown.map(({ path, text }) => ({ path, text })), ir }, lineOfNode };
}
