/** `a.[i, j]`, and the intrinsics behind the built-in functions on arrays. */
import { jump, reprOf } from "../../ir/build.js";
import type { Atom, Terminator } from "../../ir/ir.js";
import type { Expression, Type } from "../../types/typed.js";
import { onEachConstructor } from "../derived/derive.js";
import { valueOf, valuesOf } from "../expressions.js";
import { CONS_TAG, NIL_TAG } from "../layouts.js";
import { buildList } from "../literals.js";
import type { Frame } from "../unit.js";
import { allocate, countIndices, setShape, shapeOfArray, vectorOfList } from "./shapes.js";
import { ONE, Site, ZERO } from "./site.js";

type Intrinsic = Expression & { kind: "intrinsic" };
type Lowering = (site: Site, args: readonly Atom[], call: Intrinsic, hint: string) => Atom;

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
  const { frame, place } = site;
  const listType = call.args[0].type;
  /** Visits each item with its position, carrying one value along. */
  const walk = (initial: Atom, visit: (carried: Atom, at: Atom, item: Atom) => Atom): Atom => {
    const rest = frame.variable("rest", "ref");
    const at = frame.variable("offset", "int");
    const carried = frame.variable("t", reprOf(initial));
    const label = frame.label([rest, at, carried]);
    return site.joined([initial], (give) => {
      const step = (): Terminator =>
        onEachConstructor(frame, listType, rest, place, (shape) => {
          if (shape.tag === NIL_TAG) return give([carried]);
          const item = frame.project(rest, shape, 0, place, "item");
          const others = frame.project(rest, shape, 1, place, "rest");
          return jump(label, [others, site.add(at, ONE), visit(carried, at, item)], place);
        });
      return { kind: "loop", label, args: [list, ZERO, initial], body: frame.block(step), place };
    })[0];
  };
  const kind = site.elementKind(call.type);
  const length = walk(ZERO, (count) => site.add(count, ONE, "length"));
  return walk(site.op(`array_alloc_${kind}`, [length], "memory"), (memory, at, item) =>
    site.op(`array_store_${kind}`, [memory, at, item], "memory"),
  );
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
