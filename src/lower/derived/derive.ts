/** Functions that are written from a type, once for each type that needs one. */
import type { Span } from "../../support/diagnostics/diagnostic.js";
import { failure } from "../../ir/build.js";
import type { Atom, DataShape, Terminator, Variable } from "../../ir/ir.js";
import { memo } from "../../support/memo.js";
import { BUILTINS } from "../../support/symbols.js";
import type { Type } from "../../types/typed.js";
import { Frame, type Unit } from "../unit.js";

export interface Derivation {
  readonly job: string;
  /** The names of the parameters, which all have the type. The result is an `int`. */
  readonly params: readonly string[];
  /** The names of `int` parameters after those. */
  readonly counters?: readonly string[];
  body(frame: Frame, type: Type, params: readonly Variable[], span: Span): Terminator;
}

/** Gives the function's name now, and writes it later: types can be recursive. */
export function derive(unit: Unit, derivation: Derivation, type: Type, span: Span): string {
  const { ground, limits } = unit.program;
  return memo(unit.derived, `${derivation.job} ${ground.keyOf([type])}`, () => {
    limits.addInstance({ what: "printing or `==`", type, span: unit.userUse ?? span });
    const name = unit.names.claim(`${derivation.job}<${ground.nameOf(type)}>`);
    unit.writeLater(unit.userUse, () => {
      const definition = { name: derivation.job, home: BUILTINS };
      const frame = new Frame(unit, name, "library", { definition, path: [] });
      const params = derivation.params.map((param) => frame.variableOf(param, type));
      for (const counter of derivation.counters ?? []) params.push(frame.variable(counter, "int"));
      frame.define(params, "int", span, () => derivation.body(frame, type, params, span));
    });
    return name;
  });
}

/** Branches on every constructor of the type. One that the program never builds gets no code. */
export function onEachConstructor(
  frame: Frame,
  type: Type,
  subject: Atom,
  place: Span,
  arm: (shape: DataShape) => Terminator,
): Terminator {
  const family = frame.layouts.family(type).shapes;
  const armIfBuilt = (shape: DataShape): Terminator =>
    shape.fields.length === 0 || frame.unit.program.built.mayBuild(type, shape.tag)
      ? arm(shape)
      : failure(`the program builds no ${shape.name} of this type`, place);
  if (family.length === 1) return armIfBuilt(family[0]);
  const arms = family.map((shape) => ({ shape, body: frame.block(() => armIfBuilt(shape)) }));
  if (frame.layouts.repr(type) === "ref") return { kind: "case", subject, family, arms, place };
  const numbered = arms.map(({ shape, body }) => ({ value: BigInt(shape.tag), body }));
  return { kind: "switch", subject, arms: numbered.slice(1), fallback: arms[0].body, place };
}
