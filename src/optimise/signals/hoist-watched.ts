/**
 * Makes a watched signal as early as its block allows, if it is a machine. It then has its turn
 * before the state signals that were made in between, so a step knows in time whether it switches.
 * A machine neither acts nor fails, so its place in the order does not show.
 */
import { eventLoopReach } from "../../ir/analysis/event-loop.js";
import { isPure } from "../../ir/dead-code.js";
import type { Atom, Block, Instruction, Label, Program } from "../../ir/ir.js";
import { isArrayPrimitive } from "../../ir/primitives.js";
import { mapBlocks, mapBodies } from "../../ir/rewrite.js";
import {
  type Node,
  definitionsIn,
  forEachNode,
  functionsByName,
  isLetOf,
  operandsOf,
  variablesBoundBy,
} from "../../ir/walk.js";
import { type Definitions, definitionOf } from "../known-values.js";
import { stepOf } from "./signal-steps.js";

interface Tests {
  readonly canMove: (node: Node) => boolean;
  readonly mayRunEventLoop: (node: Node) => boolean;
}

function nodesOf(instruction: Instruction): Node[] {
  const nodes: Node[] = [instruction];
  if (instruction.kind === "join") forEachNode(instruction.body, (node) => nodes.push(node));
  return nodes;
}

/** Whether it may leave the block, so that what follows may rely on its tests. */
function mayLeave(nodes: readonly Node[]): boolean {
  const labels = new Set<Label>(nodes.flatMap((node) => (node.kind === "join" ? node.label : [])));
  return nodes.some((node) => {
    if (node.kind === "jump") return !labels.has(node.label);
    return !["let", "join", "switch", "case"].includes(node.kind);
  });
}

/** Moves the making of the signal up, with all that it needs. */
function hoist(instructions: readonly Instruction[], signal: Atom, tests: Tests): Instruction[] {
  const needed = new Set([signal]);
  const isNeeded = (each: Instruction): boolean =>
    variablesBoundBy(each).some((variable) => needed.has(variable));
  const end = instructions.findIndex(isNeeded) + 1;
  const moved = new Set<Instruction>();
  let start = end;
  for (; start > 0; start--) {
    const each = instructions[start - 1];
    const nodes = nodesOf(each);
    if (mayLeave(nodes) || nodes.some(tests.mayRunEventLoop)) break;
    if (!isNeeded(each)) continue;
    if (!nodes.every(tests.canMove)) break;
    moved.add(each);
    nodes.flatMap(operandsOf).forEach((atom) => needed.add(atom));
  }
  const rest = instructions.slice(start);
  return [
    ...instructions.slice(0, start),
    ...rest.filter((each) => moved.has(each)),
    ...rest.filter((each) => !moved.has(each)),
  ];
}

function hoistIn({ instructions, end }: Block, tests: Tests): Block {
  const watched = instructions.flatMap((each) => {
    return isLetOf(each, "construct") && each.value.shape.kind === "watch" ? each.value.args : [];
  });
  return {
    instructions: watched.reduce((all, signal) => hoist(all, signal, tests), instructions),
    end,
  };
}

export function hoistWatchedSignals(program: Program): Program {
  const functions = functionsByName(program.functions);
  const mayRunEventLoop = eventLoopReach(program).runsIn;
  const canMove = (node: Node, definitions: Definitions): boolean => {
    if (node.kind !== "let") return true;
    const { value } = node;
    // Some of these depend on a count.
    if (value.kind === "primitive" && isArrayPrimitive(value.name)) return false;
    if (value.kind !== "construct" || value.shape.kind !== "signal") return isPure(value);
    const tail = definitionOf(value.args[1], definitions);
    if (value.shape.holdsState || tail?.kind !== "construct" || tail.shape.kind !== "fused") {
      return false;
    }
    return stepOf(tail.shape, functions.get(tail.shape.advance)!)?.channels.length === 0;
  };
  return mapBodies(program, ({ body }) => {
    const definitions = definitionsIn(body);
    const tests = { canMove: (node: Node): boolean => canMove(node, definitions), mayRunEventLoop };
    return mapBlocks(body, (block) => hoistIn(block, tests));
  });
}
