/**
 * The loops of a part whose rank is not known. Its indices fall into _runs_ that are adjacent in the
 * result and in every array that the body reads at its own index. A run is a row, with as many more
 * trailing axes as are covered whole, so a loop over whole arrays is one run. One counter serves
 * as every offset in a run. Only the start of a _plane_ of runs is worked out by division.
 */
import { UNIT } from "../../ir/build.js";
import type { Atom } from "../../ir/ir.js";
import { memo } from "../../support/memo.js";
import type { Expression } from "../../types/typed.js";
import { freeLocals, mapChildren } from "../../types/walk.js";
import { valueOf } from "../expressions.js";
import { type Written, argumentsOfBuiltin } from "./builtins.js";
import { forEachItem, indexAt, nextIndex } from "./index-lists.js";
import { type Part, isInhabited } from "./parts.js";
import { isClosure, localId } from "./pointwise.js";
import { type Vector, badIndex, shapeOfArray, vectorOfList } from "./shapes.js";
import { type Carried, ONE, type Round, type Site, ZERO } from "./site.js";

/** The indices from `lower`, or else from zero, up to `upper`. */
interface Box {
  readonly lower?: Vector;
  readonly upper: Vector;
}

/** A run ranges over `axis` and all of each later axis, which have `stride` indices together. */
interface Runs {
  readonly axis: Atom;
  readonly stride: Atom;
}

/** What a box covers of a run's counts, and of the axis before, along which runs make a plane. */
interface Span {
  readonly box: Box;
  readonly counts: Carried;
  readonly rows: Carried;
}

/** How a run lies in a box: the counts that are inside it, and the offset of count 0. */
interface Window {
  readonly from: Atom;
  readonly to: Atom;
  readonly origin: Atom;
}

/** A question that the body asks of its own index and of values from outside the loop. */
interface Probe {
  readonly kind: "array_get" | "require_index" | "index_within";
  readonly operands: readonly Expression[];
}

function probeIn(
  expression: Expression,
  part: Part,
  outside: readonly number[],
): Probe | undefined {
  const { index } = part.source;
  const name = expression.kind === "intrinsic" ? expression.name : undefined;
  const kind = name === "require_index" || name === "index_within" ? name : "array_get";
  const args =
    expression.kind === "intrinsic" && kind === name
      ? expression.args
      : argumentsOfBuiltin(expression, kind);
  if (!args || index.kind !== "bind" || localId(args.at(-1)!) !== index.binder.id) return undefined;
  const operands = args.slice(0, -1);
  const isFixed = (each: Expression): boolean =>
    each.kind === "global" ||
    (each.kind === "local" && each.id !== index.binder.id && outside.includes(each.id));
  return operands.every(isFixed) ? { kind, operands } : undefined;
}

function boxOf(site: Site, { kind, operands }: Probe): Box {
  const values = operands.map((each) => valueOf(site.frame, each));
  if (kind === "array_get") return { upper: shapeOfArray(site, values[0]) };
  const vectors = values.map((list) => vectorOfList(site, list));
  return kind === "index_within" ? { lower: vectors[0], upper: vectors[1] } : { upper: vectors[0] };
}

class RunWriter {
  /** By the ids of the operands that give them. */
  private readonly boxes = new Map<string, Box>();
  private readonly windows = new Map<Box, Window>();
  /** The counter of the round that is being written, and a way to the text of its index. */
  private round!: { readonly counter: Atom; indexText(): Atom };
  private readonly body: Expression;
  private readonly result?: Box;

  constructor(
    private readonly site: Site,
    private readonly part: Part,
    shape: Vector | undefined,
    body: Expression,
  ) {
    if (shape) this.result = memo(this.boxes, "result", () => ({ upper: shape }));
    const outside = freeLocals(body);
    const rewrite = (expression: Expression): Expression => {
      const probe = probeIn(expression, part, outside);
      if (probe) return this.answer(probe, expression);
      return isClosure(expression) ? expression : mapChildren(expression, rewrite);
    };
    this.body = rewrite(body);
  }

  private answer(probe: Probe, asked: Expression): Written {
    const { kind, operands } = probe;
    const key = operands.map((each) => ("id" in each ? each.id : "")).join(" ");
    const box = memo(this.boxes, key, () => boxOf(this.site, probe));
    const span = asked.kind === "apply" ? asked.callee.span : asked.span;
    const write = (site: Site, [array]: readonly Atom[]): Atom => {
      const { counter, indexText } = this.round;
      const { from, to, origin } = this.windows.get(box)!;
      if (kind === "index_within") {
        return site.and(site.op("int_le", [from, counter]), site.op("int_lt", [counter, to]));
      }
      site.require(site.op("int_below", [counter, to], "inside"), () =>
        badIndex(site, { rank: this.part.rank, text: indexText }, box.upper),
      );
      if (kind === "require_index") return UNIT;
      const load = `array_load_${site.elementKind(operands[0].type)}` as const;
      return site.op(load, [array, site.add(origin, counter)]);
    };
    const args = kind === "array_get" ? operands : [];
    return { kind: "intrinsic", name: "written", args, write, type: asked.type, span };
  }

  private hasRank({ upper }: Box): Atom {
    return this.site.op("int_eq", [upper.rank, this.part.rank], "same");
  }

  private inEveryBox(test: (box: Box) => Atom): Atom {
    return [...this.boxes.values()].reduce<Atom>((all, box) => this.site.and(all, test(box)), ONE);
  }

  /** Axes are only joined if the part is inside every box, so that no count can overflow. */
  private findRuns(): Runs {
    const { site, part } = this;
    const compare = (test: "int_le" | "int_eq", box: Box, axis: Atom): Atom =>
      site.and(
        site.op(test, [box.lower?.at(axis) ?? ZERO, part.lower.at(axis)], "inside"),
        site.op(test, [part.upper.at(axis), box.upper.at(axis)], "inside"),
      );
    const last = site.op("int_sub", [part.rank, ONE], "axis");
    if (this.boxes.size === 0) return { axis: last, stride: ONE };
    const isInside = this.inEveryBox((box) =>
      site.and(
        this.hasRank(box),
        site.everyAxis(part.rank, (axis) => compare("int_le", box, axis)),
      ),
    );
    const [axis, stride] = site.repeat(
      ONE,
      part.rank,
      [last, ONE, isInside],
      (_, [at, size, goesOn]) => {
        const startsAtZero = site.op("int_eq", [part.lower.at(at), ZERO], "whole");
        const isWhole = site.and(
          startsAtZero,
          this.inEveryBox((box) => compare("int_eq", box, at)),
        );
        return site.when(site.and(goesOn, isWhole), [at, size, ZERO], () => [
          site.op("int_sub", [at, ONE], "axis"),
          site.multiply(size, part.upper.at(at), "stride"),
          ONE,
        ]);
      },
    );
    return { axis, stride };
  }

  /** The counts that a box spans. An axis before the first, as at rank 0, has one. */
  private countsOf({ lower, upper }: Box, { axis, stride }: Runs): Carried {
    const { site } = this;
    return site.when(site.op("int_le", [ZERO, axis], "test"), [ZERO, ONE], () => [
      lower ? site.multiply(lower.at(axis), stride, "from") : ZERO,
      site.multiply(upper.at(axis), stride, "to"),
    ]);
  }

  /** Moves a place on by an item of an axis on which the box spans `from` to `to`. */
  private step(
    [origin, isInside]: Carried,
    item: Atom,
    stride: Atom,
    [from, to]: Carried,
  ): Carried {
    const { site } = this;
    const isAbove = site.op("int_le", [from, item], "inside");
    return [
      site.add(origin, site.multiply(item, stride), "origin"),
      site.and(isInside, site.and(isAbove, site.op("int_lt", [item, to], "inside"))),
    ];
  }

  /** For each box, the offset of a plane and whether the plane is inside it. */
  private placesOfPlane(spans: readonly Span[], axes: Atom, plane: Atom): Carried[] {
    const { site, part } = this;
    const initial = spans.flatMap(({ box, counts, rows }) => [
      site.multiply(counts[1], rows[1], "stride"),
      ZERO,
      this.hasRank(box),
    ]);
    const found = forEachItem(
      site,
      { part, axes, position: plane },
      initial,
      (axis, item, carried) =>
        spans.flatMap(({ box: { lower, upper } }, index) => {
          const [stride, ...place] = carried.slice(3 * index, 3 * index + 3);
          const extent = upper.at(axis);
          const moved = this.step(place, item, stride, [lower?.at(axis) ?? ZERO, extent]);
          return [site.multiply(stride, extent, "stride"), ...moved];
        }),
    );
    return spans.map((_, index) => found.slice(3 * index + 1, 3 * index + 3));
  }

  private windowOf({ counts, rows }: Span, plane: Carried, row: Atom): Window {
    const [origin, isInside] = this.step(plane, row, counts[1], rows);
    const [from, to] = counts.map((count) => this.site.multiply(count, isInside, "limit"));
    return { from, to, origin };
  }

  /** Calls `visit` for each index, once `windows` and `round` describe it. */
  private forEachCount(initial: Carried, visit: Round): Carried {
    const { site, part } = this;
    const runs = this.findRuns();
    const rowAxis = { axis: site.op("int_sub", [runs.axis, ONE], "axis"), stride: ONE };
    const spanOf = (box: Box): Span => {
      return { box, counts: this.countsOf(box, runs), rows: this.countsOf(box, rowAxis) };
    };
    const spans = [...this.boxes.values()].map(spanOf);
    const { counts, rows } = spanOf(part);
    const [length, height] = [counts, rows].map((range) => site.op("range_size", range, "size"));
    const planes = site.op(
      "int_div",
      [site.op("int_div", [part.volume, length]), height],
      "planes",
    );
    const within = (before: Atom, size: Atom, item: Atom, [first]: Carried): Atom =>
      site.add(site.multiply(before, size), site.op("int_sub", [item, first]));

    const writePlane: Round = (plane, outer) => {
      const places = this.placesOfPlane(spans, rowAxis.axis, plane);
      const writeRun: Round = (row, carried) => {
        spans.forEach((span, index) =>
          this.windows.set(span.box, this.windowOf(span, places[index], row)),
        );
        return site.repeat(counts[0], counts[1], carried, (counter, inner) => {
          const indexText = (): Atom => {
            const position = within(within(plane, height, row, rows), length, counter, counts);
            return vectorOfList(site, indexAt(site, part, position)).text();
          };
          this.round = { counter, indexText };
          return visit(counter, inner);
        });
      };
      return site.repeat(rows[0], rows[1], outer, writeRun, "row");
    };
    return site.repeat(ZERO, planes, initial, writePlane, "plane");
  }

  write(initial: Carried, visit: RunVisit): Carried {
    const { site, part, body, result } = this;
    const { index } = part.source;
    const visitAt: Round = (counter, carried) =>
      visit(body, result ? site.add(this.windows.get(result)!.origin, counter) : ZERO, carried);
    if (index.kind !== "bind" || !freeLocals(body).includes(index.binder.id)) {
      return this.forEachCount(initial, visitAt);
    }
    return this.forEachCount(
      [indexAt(site, part, ZERO), ...initial],
      (counter, [list, ...others]) => {
        site.frame.declare(index.binder, list);
        const results = visitAt(counter, others);
        return [nextIndex(site, part, list), ...results];
      },
    ).slice(1);
  }
}

type RunVisit = (body: Expression, offset: Atom, carried: Carried) => Carried;

export function forEachIndexInRuns(
  site: Site,
  { part, shape, body }: { part: Part; shape?: Vector; body: Expression },
  initial: Carried,
  visit: RunVisit,
): Carried {
  return site.when(isInhabited(site, part), initial, () =>
    new RunWriter(site, part, shape, body).write(initial, visit),
  );
}
