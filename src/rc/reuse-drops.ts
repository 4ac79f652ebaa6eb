/**
 * Drop-guided reuse, after Lorenzen and Leijen (thesis, §6.1). Counts come first, and a token only
 * ever replaces the drop of a matched cell, so no `reset` needs an `inc` or holds a value longer.
 */
import { Builder } from "../ir/build.js";
import type { Block, Instruction, IrFunction, Program, Release } from "../ir/ir.js";
import { mapBodies, withBody } from "../ir/rewrite.js";
import { type LetOf } from "../ir/walk.js";
import { mapWithKnownShapes } from "./known-shapes.js";
import { mayReuse, pairTokens } from "./pair-tokens.js";

function offerTokens(fn: IrFunction): Block {
  const names = Builder.extending(fn);
  return mapWithKnownShapes(fn.body, {
    replace(instruction, _, shapes): Instruction[] {
      if (instruction.kind === "release") {
        return [{ ...instruction, token: names.variable("token", "token") }];
      }
      const shape = instruction.kind === "dec" && shapes.get(instruction.variable);
      if (!shape) return [instruction];
      const { variable: cell, place } = instruction;
      const token = names.variable("token", "token");
      if (shape.kind === "signal") {
        return [{ kind: "let", targets: [token], value: { kind: "reset", cell, shape }, place }];
      }
      return [
        {
          kind: "release",
          cell,
          shape,
          kept: shape.fields.map(() => undefined),
          token,
          unique: false,
          place,
        },
      ];
    },
  });
}

function withdraw(offer: LetOf<"reset"> | Release): Instruction[] {
  const { place } = offer;
  if (offer.kind === "let") return [{ kind: "dec", variable: offer.value.cell, place }];
  // A cell of scalars alone is freed more cheaply by a release, which knows its shape.
  const isPlainDrop = offer.shape.fields.includes("ref") && offer.kept.every((field) => !field);
  return [
    isPlainDrop ? { kind: "dec", variable: offer.cell, place } : { ...offer, token: undefined },
  ];
}

export function reuseDroppedCells(program: Program): Program {
  return mapBodies(program, (fn) =>
    mayReuse(fn)
      ? pairTokens(program, withBody(fn, offerTokens(fn)), withdraw, { acrossJoins: true })
      : fn.body,
  );
}
