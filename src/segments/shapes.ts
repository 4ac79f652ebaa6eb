/** Cuts a shape that is too long for a cell: the last field of each part leads to the next. */
import { uncapturedSourcesOf } from "../ir/analysis/uncaptured.js";
import type { DataShape, FusedShape, Shape } from "../ir/ir.js";
import { memo } from "../support/memo.js";

export interface Cut<Head extends Shape = Shape> {
  /** Stands for the whole. It holds the first fields, and then the rest. */
  readonly head: Head;
  /** It may need cutting in turn. */
  readonly rest: Shape;
}

/** `Node` is followed by `Node+1`, and that by `Node+2`. */
function nameOfRest(name: string): string {
  const [, stem, number = "0"] = /^(.*?)(?:\+(\d+))?$/s.exec(name)!;
  return `${stem}+${Number(number) + 1}`;
}

function restAsData({ name, fields, enumerations }: Shape, kept: number): DataShape {
  return {
    kind: "data",
    name: nameOfRest(name),
    tag: 0,
    fields: fields.slice(kept),
    enumerations: enumerations?.slice(kept),
    alone: true,
  };
}

function cutData(shape: DataShape, kept: number): Cut<DataShape> {
  const { fields, holdsCell, mayBeReactive } = shape;
  const head: DataShape = {
    ...shape,
    fields: [...fields.slice(0, kept), "ref"],
    labels: shape.labels?.slice(0, kept),
    holdsCell: holdsCell && [...holdsCell.slice(0, kept), true],
    mayBeReactive: mayBeReactive && [
      ...mayBeReactive.slice(0, kept),
      mayBeReactive.includes(true, kept),
    ],
  };
  const rest: DataShape = {
    ...restAsData(shape, kept),
    labels: shape.labels?.slice(kept),
    holdsCell: holdsCell?.slice(kept),
    mayBeReactive: mayBeReactive?.slice(kept),
  };
  return { head, rest };
}

/**
 * Sources that do not fit go in a fused cell that is itself a source, so the scheduler still finds
 * them. That cell is only ever read from, and never advanced.
 */
function cutFused(shape: FusedShape, kept: number): Cut<FusedShape> {
  const spares = shape.spares?.filter(({ field }) => field < kept);
  const head: FusedShape = {
    ...shape,
    fields: [...shape.fields.slice(0, kept), "ref"],
    spares: spares?.length ? spares : undefined,
  };
  const rest = restAsData(shape, kept);
  if (shape.sources <= kept) return { head, rest };
  const uncaptured = uncapturedSourcesOf(shape);
  return {
    head: { ...head, sources: kept + 1, uncaptured: uncaptured.filter((index) => index < kept) },
    rest: {
      ...shape,
      name: rest.name,
      fields: rest.fields,
      enumerations: rest.enumerations,
      sources: shape.sources - kept,
      spares: undefined,
      uncaptured: uncaptured.filter((index) => index >= kept).map((index) => index - kept),
    },
  };
}

export class Cuts {
  /** The fields that a head keeps, which is also the index of its link. */
  readonly kept: number;
  private readonly data = new Map<DataShape, Cut<DataShape>>();
  private readonly fused = new Map<FusedShape, Cut>();

  constructor(private readonly cellWords: number) {
    this.kept = cellWords - 1;
  }

  /** Nothing if the shape fits, as every shape but data and fused cells does. */
  of(shape: Shape): Cut | undefined {
    if (shape.kind === "data") return this.ofData(shape);
    if (shape.kind !== "fused" || shape.fields.length <= this.cellWords) return undefined;
    return memo(this.fused, shape, () => cutFused(shape, this.kept));
  }

  ofData(shape: DataShape): Cut<DataShape> | undefined {
    if (shape.fields.length <= this.cellWords) return undefined;
    return memo(this.data, shape, () => cutData(shape, this.kept));
  }
}
