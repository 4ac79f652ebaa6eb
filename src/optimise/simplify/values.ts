/** The simplifier's rules for an expression that is not a call. */
import type { Place } from "../../support/diagnostics/diagnostic.js";
import type { Builder } from "../../ir/build.js";
import type { Atom, Expr, Variable } from "../../ir/ir.js";
import type { Switches } from "../switches.js";
import type { Facts } from "./facts.js";
import { foldPrimitive } from "./fold.js";
import type { Library } from "./library.js";

export interface Context {
  readonly out: Builder;
  readonly facts: Facts;
  readonly library: Library;
  readonly switches: Switches;
}

function alreadyAtHand({ facts, switches }: Context, value: Expr): Atom | undefined {
  if (value.kind === "primitive" && switches.has("fold")) {
    return foldPrimitive(value.name, value.args);
  }
  if (!switches.has("known-case") || !("shape" in value) || value.shape.kind !== "data") {
    return undefined;
  }
  if (value.kind === "project") return facts.fieldOf(value.cell, value.shape, value.index);
  return value.kind === "construct" ? facts.cellHolding(value.shape, value.args) : undefined;
}

/** Gives an atom with the expression's value, binding a copy of `like` if it takes code. */
export function simplifyValue(context: Context, like: Variable, value: Expr, place: Place): Atom {
  const { out, facts, library, switches } = context;
  const global =
    value.kind === "global" && switches.has("fold") ? library.valueOfGlobal(value.name) : undefined;
  if (global && global.kind !== "pap") return global;
  const known = alreadyAtHand(context, value);
  if (known) return known;

  const target = out.bindCopyOf(like, value, place);
  facts.definitions.set(target, global ?? value);
  if (value.kind === "project" && value.shape.kind === "data" && value.cell.kind === "variable") {
    facts.assumeField(value.cell, value.shape, value.index, target);
  }
  return target;
}
