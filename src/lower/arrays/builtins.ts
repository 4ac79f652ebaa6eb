/** `a.[i, j]`, and the intrinsics behind the built-in functions on arrays. */
import { UNIT } from "../../ir/build.js";
import type { Atom } from "../../ir/ir.js";
import type { Expression, Type } from "../../types/typed.js";
import { valueOf, valuesOf } from "../expressions.js";
import { CONS_TAG } from "../layouts.js";
import { buildList } from "../literals.js";
import type { Frame } from "../unit.js";
import {
  allocate,
  badIndex,
  countIndices,
  setShape,
  shapeOfArray,
  vectorOfList,
} from "./shapes.js";
import { ONE, Site, ZERO } from "./site.js";

type Intrinsic = Expression & { kind: "intrinsic" };
type Lowering = (site: Site, args: readonly Atom[], call: Intrinsic, hint: string) => Atom;

/** A part of a with-loop's body whose code the lowering of that loop writes. */
export type Written = Intrinsic & { readonly write: (site: Site, args: readonly Atom[]) => Atom };

function get(site: Site, array: Atom, type: Type, index: Atom, hint: string): Atom {
  const offset = site.op("array_offset", [array, index], "offset");
  return site.op(`array_load_${site.elementKind(type)}`, [array, offset], hint);
}

export function indexValue(
  frame: Frame,
  { array, indices, span }: Expression & { kind: "index" },
  hint: string,
): Atom {
  const { ground } = frame.unit.program;
  const subject = valueOf(frame, array, "array");
  const type = ground.constructed("List", [ground.constructed("Int")]);
  const index = buildList(frame, type, valuesOf(frame, indices), span, "index");
  return get(new Site(frame, span), subject, array.type, index, hint);
}

const arrayOfList: Lowering = (site, [list], call) => {
  const { type } = call.args[0];
  const kind = site.elementKind(call.type);
  const [length] = site.overList(type, list, [ZERO], (_, [count]) => [
    site.add(count, ONE, "length"),
  ]);
  const empty = site.op(`array_alloc_${kind}`, [length], "memory");
  return site.overList(type, list, [ZERO, empty], (item, [at, memory]) => [
    site.add(at, ONE),
    site.op(`array_store_${kind}`, [memory, at, item], "memory"),
  ])[1];
};

const arrayToList: Lowering = (site, [array], call) => {
  const { frame, place } = site;
  const cons = frame.layouts.family(call.type).shapes[CONS_TAG];
  const length = site.op("array_length", [array], "length");
  const last = site.op("int_sub", [length, ONE], "last");
  const empty = buildList(frame, call.type, [], place);
  return site.repeat(ZERO, length, [empty], (done, [list]) => {
    const offset = site.op("int_sub", [last, done], "offset");
    const item = site.op(`array_load_${site.elementKind(call.args[0].type)}`, [array, offset]);
    return [frame.construct(cons, [item, list], place, "list")];
  })[0];
};

const reshape: Lowering = (site, [list, array]) => {
  const shape = vectorOfList(site, list);
  const lengths = [countIndices(site, shape), site.op("array_length", [array], "length")];
  site.require(site.op("int_eq", lengths, "same"), () => {
    const old = shapeOfArray(site, array).text();
    return ["an array of shape ", old, " cannot take the shape ", shape.text()];
  });
  return setShape(site, site.op("array_unique", [array], "memory"), [shape]);
};

const LOWERINGS: Readonly<Record<string, Lowering | undefined>> = {
  shape: (site, [array], _, hint) => site.op("array_shape", [array, ZERO], hint),
  array_get: (site, [array, index], call, hint) => get(site, array, call.args[0].type, index, hint),
  array_set(site, [array, index, value], call, hint) {
    const offset = site.op("array_offset", [array, index], "offset");
    const memory = site.op("array_unique", [array], "memory");
    return site.op(`array_store_${site.elementKind(call.type)}`, [memory, offset, value], hint);
  },
  array_make(site, [list, value], call, hint) {
    const kind = site.elementKind(call.type);
    const shape = vectorOfList(site, list);
    const length = countIndices(site, shape);
    const memory = allocate(site, kind, length, [shape]);
    return site.op(`array_fill_${kind}`, [memory, ZERO, length, value], hint);
  },
  array_of_list: arrayOfList,
  array_to_list: arrayToList,
  reshape,
  written: (site, args, call) => (call as Written).write(site, args),
  // These two stand for a read of an array that was folded away. Their operands are vectors.
  require_index(site, lists) {
    const [shape, index] = lists.map((list) => vectorOfList(site, list));
    const isInside = site.everyAxis(index.rank, (axis) =>
      site.op("int_below", [index.at(axis), shape.at(axis)], "inside"),
    );
    const hasRank = site.op("int_eq", [shape.rank, index.rank], "same");
    site.require(site.and(hasRank, isInside), () => badIndex(site, index, shape));
    return UNIT;
  },
  index_within(site, lists) {
    const [lower, upper, index] = lists.map((list) => vectorOfList(site, list));
    return site.everyAxis(index.rank, (axis) => {
      const item = index.at(axis);
      const isAbove = site.op("int_le", [lower.at(axis), item], "inside");
      return site.and(isAbove, site.op("int_lt", [item, upper.at(axis)], "inside"));
    });
  },
};

/** Gives nothing for an intrinsic that is not about arrays. */
export function emitArrayIntrinsic(
  frame: Frame,
  call: Intrinsic,
  args: readonly Atom[],
  hint: string,
): Atom | undefined {
  return LOWERINGS[call.name]?.(new Site(frame, call.span), args, call, hint);
}

/** The arguments of a full call of the built-in that only passes them to this intrinsic. */
export function argumentsOfBuiltin(
  expression: Expression,
  intrinsic: string,
): readonly Expression[] | undefined {
  if (expression.kind !== "apply" || expression.callee.kind !== "lambda") return undefined;
  const { params, body } = expression.callee;
  const isCall = body.kind === "intrinsic" && body.name === intrinsic;
  return isCall && params.length === expression.args.length ? expression.args : undefined;
}
