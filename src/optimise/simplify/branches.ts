/** The simplifier's rules for `case` and `switch`. */
import type { Block, Terminator } from "../../ir/ir.js";
import { armFor } from "../../ir/walk.js";
import { definitionOf } from "../known-values.js";
import type { Switches } from "../switches.js";
import type { Facts } from "./facts.js";

export type Case = Terminator & { kind: "case" };
export type Switch = Terminator & { kind: "switch" };

export interface BranchCopier {
  /** Copies a block into the current one. */
  here(block: Block): Terminator;
  /** Copies a block as a branch, in which what `assume` states is true. */
  nested(block: Block, assume: () => void): Block;
}

/** A switch on `x == 3` or on `!x` becomes a switch on `x`. */
function switchOnOperand(end: Switch, facts: Facts): Switch {
  const test = definitionOf(end.subject, facts.definitions);
  if (test?.kind !== "primitive" || test.name !== "int_eq" || end.arms.length !== 1) return end;
  const [subject, literal] = test.args[0].kind === "int" ? test.args.toReversed() : test.args;
  if (literal.kind !== "int") return end;
  const arms = [{ value: literal.value, body: armFor(end, 1n) }];
  return switchOnOperand({ ...end, subject, arms, fallback: armFor(end, 0n) }, facts);
}

function simplifySwitch(
  original: Switch,
  facts: Facts,
  switches: Switches,
  copy: BranchCopier,
): Terminator {
  const end = switches.has("fold") ? switchOnOperand(original, facts) : original;
  const known = switches.has("known-case") ? facts.intOf(end.subject) : undefined;
  if (known !== undefined) return copy.here(armFor(end, known));
  const arms = end.arms.map(({ value, body }) => {
    return { value, body: copy.nested(body, () => facts.assumeInt(end.subject, value)) };
  });
  const fallback = copy.nested(end.fallback, () => {});
  return { kind: "switch", subject: end.subject, arms, fallback, place: end.place };
}

function simplifyCase(end: Case, facts: Facts, switches: Switches, copy: BranchCopier): Terminator {
  const known = switches.has("known-case") ? facts.shapeOf(end.subject) : undefined;
  if (known) return copy.here(armFor(end, BigInt(known.tag)));
  const arms = end.arms.map(({ shape, body }) => {
    return { shape, body: copy.nested(body, () => facts.assumeShape(end.subject, shape)) };
  });
  const fallback = end.fallback && copy.nested(end.fallback, () => {});
  return {
    kind: "case",
    subject: end.subject,
    family: end.family,
    arms,
    fallback,
    place: end.place,
  };
}

export function simplifyBranch(
  end: Case | Switch,
  facts: Facts,
  switches: Switches,
  copy: BranchCopier,
): Terminator {
  return end.kind === "case"
    ? simplifyCase(end, facts, switches, copy)
    : simplifySwitch(end, facts, switches, copy);
}
