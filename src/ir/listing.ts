/** A printed function, with the instruction that each line stands for. */
import type { IrFunction } from "./ir.js";
import { printFunction, printInstruction } from "./print.js";
import { forEachNode, type Node } from "./walk.js";

export interface FunctionLine {
  readonly text: string;
  /** Absent for the heading, an arm or a closing brace. */
  readonly node?: Node;
}

/** The printed lines have the nodes in the order of `forEachNode`. */
export function listFunction(fn: IrFunction): FunctionLine[] {
  const nodes: Node[] = [];
  forEachNode(fn.body, (node) => nodes.push(node));
  let next = 0;
  const lines = printFunction(fn).trimEnd().split("\n");
  return lines.map((text) => {
    const node = nodes.at(next);
    if (node === undefined || !text.trimStart().startsWith(printInstruction(node))) return { text };
    next++;
    return { text, node };
  });
}
