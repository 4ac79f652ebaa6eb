/** The index of a part of unknown rank, for a body that needs it as a list. */
import type { Atom } from "../../ir/ir.js";
import { CONS_TAG } from "../layouts.js";
import { buildList } from "../literals.js";
import type { Part } from "./parts.js";
import { type Carried, ONE, type Site, ZERO } from "./site.js";

function emptyIndex({ frame, place }: Site, { source }: Part): Atom {
  return buildList(frame, source.index.type, [], place);
}

function inFront({ frame, place }: Site, { source }: Part, item: Atom, list: Atom): Atom {
  const cons = frame.layouts.family(source.index.type).shapes[CONS_TAG];
  return frame.construct(cons, [item, list], place, "index");
}

/** Visits, from last to first, the items of the `position`th index of a part's first axes. */
export function forEachItem(
  site: Site,
  { part, axes, position }: { part: Part; axes: Atom; position: Atom },
  initial: Carried,
  visit: (axis: Atom, item: Atom, carried: Carried) => Carried,
): Carried {
  const last = site.op("int_sub", [axes, ONE], "axis");
  const round = (done: Atom, [rest, ...carried]: Carried): Carried => {
    const axis = site.op("int_sub", [last, done], "axis");
    const lower = part.lower.at(axis);
    const size = site.op("range_size", [lower, part.upper.at(axis)], "size");
    const item = site.add(lower, site.op("int_mod", [rest, size]), "item");
    return [site.op("int_div", [rest, size], "rest"), ...visit(axis, item, carried)];
  };
  return site.repeat(ZERO, axes, [position, ...initial], round, "done").slice(1);
}

export function indexAt(site: Site, part: Part, position: Atom): Atom {
  const all = { part, axes: part.rank, position };
  return forEachItem(site, all, [emptyIndex(site, part)], (_, item, [list]) => [
    inFront(site, part, item, list),
  ])[0];
}

/** Reverses the list and counts on as it turns it back, so that a unique one keeps its cells. */
export function nextIndex(site: Site, part: Part, index: Atom): Atom {
  const { type } = part.source.index;
  const empty = emptyIndex(site, part);
  const [reversed] = site.overList(type, index, [empty], (item, [list]) => [
    inFront(site, part, item, list),
  ]);
  return site.overList(type, reversed, [empty, part.rank, ONE], (item, [list, after, carry]) => {
    const axis = site.op("int_sub", [after, ONE], "axis");
    const [counted, carries] = site.when(carry, [item, ZERO], () => {
      const next = site.add(item, ONE, "item");
      const isOver = site.op("int_eq", [next, part.upper.at(axis)], "over");
      return site.when(isOver, [next, ZERO], () => [part.lower.at(axis), ONE]);
    });
    return [inFront(site, part, counted, list), axis, carries];
  })[0];
}
