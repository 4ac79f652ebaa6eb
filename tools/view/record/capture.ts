/** Reads frames off the machine. A cell that has not changed is not converted again. */
import type { Cell, Layout, Op, SignalNode, State, Value } from "../../../interp/model.js";
import { IMMORTAL, isReference, reprOfField } from "../../../interp/heap/cell.js";
import { constructorOf, enumerationOfField } from "../../../interp/heap/enumerations.js";
import { liveCells } from "../../../interp/heap/heap.js";
import type { Text } from "../../../interp/heap/text.js";
import {
  traceCell,
  traceField,
  traceFreeList,
  traceSignals,
} from "../../../interp/reports/trace.js";
import type { ValueRepr } from "../../../src/ir/ir.js";
import type { Node } from "../../../src/ir/walk.js";
import { NO_SITE, integerField, packCell, packField, referenceField } from "../frame.js";
import type { Field, Frame, FrameCell, SortTable } from "../frame.js";
import type { SignalNames } from "./signal-names.js";

/** A converted cell, with what it was converted from. */
interface Shadow extends FrameCell {
  readonly layout: Layout;
  readonly bytes: Text;
  readonly values: readonly Value[];
  readonly freedAt: Op | undefined;
  readonly node: SignalNode | undefined;
}

function isCurrent(shadow: Shadow, cell: Cell): boolean {
  const { values } = shadow;
  const { fields } = cell;
  if (shadow.count !== cell.count || shadow.layout !== cell.layout) return false;
  if (shadow.bytes !== cell.text || shadow.freedAt !== cell.freedAt) return false;
  if (shadow.node !== cell.node || values.length !== fields.length) return false;
  for (let index = 0; index < values.length; index++) {
    if (!Object.is(values[index], fields[index])) return false;
  }
  return true;
}

export class FrameCapture {
  private readonly sorts: SortTable;
  private readonly lineOfNode: ReadonlyMap<Node, number>;
  private readonly sortOfLayout = new WeakMap<Layout, number>();
  private readonly immortalFields = new Map<Cell, Field>();
  private shadows: readonly Shadow[] = [];

  constructor(
    sorts: SortTable,
    lineOfNode: ReadonlyMap<Node, number>,
    private readonly names?: SignalNames,
  ) {
    this.sorts = sorts;
    this.lineOfNode = lineOfNode;
  }

  /** `ops` are those that ran since the frame before. */
  frameOf(state: State, ops: Iterable<Op>): Frame {
    const { shadows } = this;
    let next = 0;
    this.shadows = liveCells(state).map((cell) => {
      while (next < shadows.length && shadows[next].id < cell.id) next++;
      const old = next < shadows.length && shadows[next].id === cell.id ? shadows[next] : undefined;
      if (old !== undefined && isCurrent(old, cell)) return old;
      return this.shadowOf(state, cell, old?.site ?? this.lineOf(cell.allocatedAt));
    });
    const signals = traceSignals(state);
    const lines = new Set(Array.from(ops, (op) => this.lineOf(op)));
    lines.delete(NO_SITE);
    const ran = [...lines].sort((left, right) => left - right);
    const freeList = traceFreeList(state);
    return { cells: this.shadows, signals, freeList, ran, counters: { ...state.counters } };
  }

  private lineOf(op: Op | undefined): number {
    return (op?.node && this.lineOfNode.get(op.node)) ?? NO_SITE;
  }

  /** Constructors, closures and arrays are most of a heap, so they skip a trace's text. */
  private shadowOf(state: State, cell: Cell, site: number): Shadow {
    const { id, count, layout, freedAt, node } = cell;
    const isPlain =
      freedAt === undefined && (layout.shape ?? layout.code ?? layout.extents) !== undefined;
    const traced = isPlain ? undefined : packCell(traceCell(cell), this.sorts);
    const sort = traced?.sort ?? this.sortOf(cell);
    const label = node && layout.kind === "signal" ? this.names?.labelOf(state, node) : undefined;
    const text = label ?? traced?.text ?? "";
    const values = cell.fields.slice();
    const held = this.names?.enumerationIn(cell);
    const fields = (traced?.fields ?? values).map((_, at) => {
      const name = constructorOf(values[at], enumerationOfField(cell, at, held));
      if (name !== undefined) return `enum ${Number(values[at])} ${name}`;
      return traced?.fields[at] ?? this.fieldOf(values[at], reprOfField(layout, at));
    });
    return { id, sort, count, site, text, fields, layout, bytes: cell.text, values, freedAt, node };
  }

  private sortOf(cell: Cell): number {
    const { layout } = cell;
    let sort = this.sortOfLayout.get(layout);
    if (sort === undefined) {
      const { kind, name, tag } = traceCell(cell);
      const sources = layout.shape?.kind === "fused" ? layout.shape.sources : undefined;
      const labels = layout.shape?.kind === "data" ? layout.shape.labels : undefined;
      sort = this.sorts.indexOf({ kind, name, tag, sources, labels });
      this.sortOfLayout.set(layout, sort);
    }
    return sort;
  }

  private fieldOf(value: Value, repr: ValueRepr): Field {
    if (typeof value === "number" && repr !== "float") return integerField(value);
    if (!isReference(value)) return packField(traceField(value, repr));
    if (value.count !== IMMORTAL) return referenceField(value.id);
    let field = this.immortalFields.get(value);
    if (field === undefined) {
      // A trace has only an immediate's tag, but here its name is known too.
      const traced = traceField(value, repr);
      const name = value.layout.name || value.layout.kind;
      field = packField(traced.startsWith("tag ") ? `${traced} ${name}` : traced);
      this.immortalFields.set(value, field);
    }
    return field;
  }
}
