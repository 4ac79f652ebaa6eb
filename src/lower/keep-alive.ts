/**
 * A signal is updated for as long as it is referenced, so what is live across the event loop shows
 * in what a program prints. This pins those variables, before any pass can shorten their lives.
 */
import { Builder } from "../ir/build.js";
import { eventLoopReach } from "../ir/analysis/event-loop.js";
import type { Instruction, Program, Variable } from "../ir/ir.js";
import { Lifetimes } from "../ir/analysis/lifetimes.js";
import { flatMapInstructions, mapBodies } from "../ir/rewrite.js";
import { type Node, variablesBoundBy } from "../ir/walk.js";

export function keepAliveAcrossEventLoop(program: Program): Program {
  const loop = eventLoopReach(program);
  return mapBodies(program, (fn) => {
    if (!loop.functions.has(fn.name)) return fn.body;
    const pinned = new Map<Node, Variable[]>();
    new Lifetimes(fn, (node, liveAfter) => {
      if (!loop.runsIn(node)) return;
      pinned.set(
        node,
        [...liveAfter].filter((each) => !variablesBoundBy(node).includes(each)),
      );
    });
    const names = Builder.extending(fn);
    return flatMapInstructions(fn.body, (instruction, original) => {
      const uses = (pinned.get(original) ?? []).map((variable): Instruction => ({
        kind: "let",
        targets: [names.variable("_", "int")],
        value: { kind: "primitive", name: "keep_alive", args: [variable] },
        place: instruction.place,
      }));
      return [instruction, ...uses];
    });
  });
}
