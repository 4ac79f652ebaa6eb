/**
 * Algorithm R of Ullrich and de Moura (thesis, §4.2.1): a matched cell is reset where it dies, if
 * a constructor of its size follows. Here a cell counts as matched once a field is read from it
 * too, since a pair or a signal needs no `case`.
 */
import { Builder } from "../ir/build.js";
import { type EventLoopReach, eventLoopReach } from "../ir/analysis/event-loop.js";
import type { Block, Instruction, IrFunction, Program, Shape, Variable } from "../ir/ir.js";
import { Lifetimes } from "../ir/analysis/lifetimes.js";
import { mapBodies, withBody } from "../ir/rewrite.js";
import { mapWithKnownShapes } from "./known-shapes.js";
import { mayReuse, pairTokens } from "./pair-tokens.js";

function offerResets(fn: IrFunction, loop: EventLoopReach): Block {
  const lifetimes = new Lifetimes(fn);
  const names = Builder.extending(fn);
  const resets = (
    dying: readonly Variable[],
    shapes: ReadonlyMap<Variable, Shape>,
    { place }: Instruction | Block["end"],
  ): Instruction[] =>
    dying.flatMap((cell): Instruction[] => {
      const shape = shapes.get(cell);
      if (!shape) return [];
      const targets = [names.variable("token", "token")];
      return [{ kind: "let", targets, value: { kind: "reset", cell, shape }, place }];
    });

  return mapWithKnownShapes(fn.body, {
    onEntry: (block, shapes) => resets(lifetimes.endingOnEntry(block), shapes, block.end),
    replace(instruction, original, shapes) {
      // A reset after the event loop would keep the cell, and any signal in it, alive through it.
      if (loop.runsIn(original)) return [instruction];
      return [instruction, ...resets(lifetimes.endingAt(original), shapes, instruction)];
    },
  });
}

export function insertResets(program: Program): Program {
  const loop = eventLoopReach(program);
  return mapBodies(program, (fn) =>
    mayReuse(fn) ? pairTokens(program, withBody(fn, offerResets(fn, loop)), () => []) : fn.body,
  );
}
