/**
 * In constant-time mode a dropped cell holds its fields until it is used again, so a field that
 * lives on would look shared. A sealed function therefore empties each cell that it has read a
 * reference from, and then those that it has looked into further, before it lets go of them.
 */
import type { Place } from "../../support/diagnostics/diagnostic.js";
import { Builder } from "../../ir/build.js";
import type { Atom, Block, IrFunction, Program, Shape, Variable } from "../../ir/ir.js";
import { mapBodies, mapBranches, withJoinBody } from "../../ir/rewrite.js";
import { isLetOf } from "../../ir/walk.js";

interface Read {
  readonly cell: Atom;
  readonly shape: Shape;
  readonly index: number;
  readonly field: Variable;
}

class StepWriter {
  private readonly out: Builder;

  constructor(fn: IrFunction) {
    this.out = Builder.extending(fn);
  }

  block({ instructions, end }: Block, outer: readonly Read[]): Block {
    const { out } = this;
    const reads = [...outer];
    return out.block(() => {
      for (const each of instructions) {
        const { place } = each;
        if (each.kind === "dec") {
          this.drop(each.variable, each.variable, reads, place);
        } else if (isLetOf(each, "reset")) {
          const { cell } = each.value;
          this.aroundInnerCells(cell, cell, reads, place, () => out.emit(each));
        } else {
          out.emit(each.kind === "join" ? withJoinBody(each, this.block(each.body, reads)) : each);
        }
        if (isLetOf(each, "project") && each.value.shape.kind === "data") {
          const [field] = each.targets;
          if (field.repr === "ref") reads.push({ ...each.value, field });
        }
      }
      return mapBranches(end, (branch) => this.block(branch, reads));
    });
  }

  /** `known` is the variable through which the same cell was read. */
  private drop(cell: Variable, known: Atom, reads: readonly Read[], place: Place): void {
    const { out } = this;
    const shape = reads.find((read) => read.cell === known)?.shape;
    if (!shape) return out.emit({ kind: "dec", variable: cell, place });
    this.aroundInnerCells(cell, known, reads, place, () => {
      const token = out.bind("token", "token", { kind: "reset", cell, shape }, place);
      out.emit({ kind: "free", variable: token, place });
    });
  }

  private aroundInnerCells(
    cell: Variable,
    known: Atom,
    reads: readonly Read[],
    place: Place,
    empty: () => void,
  ): void {
    const opened = reads.filter(
      (read) => read.cell === known && reads.some((inner) => inner.cell === read.field),
    );
    const held = opened.map(({ shape, index }) => {
      const variable = this.out.project(cell, shape, index, place);
      this.out.emit({ kind: "inc", variable, place });
      return variable;
    });
    empty();
    opened.forEach(({ field }, index) => this.drop(held[index], field, reads, place));
  }
}

export function dropInSteps(program: Program): Program {
  return mapBodies(program, (fn) =>
    fn.lineage.isSealed ? new StepWriter(fn).block(fn.body, []) : fn.body,
  );
}
