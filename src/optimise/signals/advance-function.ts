/** Writes the advance semantics out for one tree (thesis, §6.4), for the optimiser to work on. */
import type { Place } from "../../support/diagnostics/diagnostic.js";
import { Builder, type FunctionHeader, UNIT, ownedFunction, returning } from "../../ir/build.js";
import type {
  Atom,
  DataShape,
  Expr,
  FusedShape,
  IrFunction,
  Terminator,
  ValueRepr,
} from "../../ir/ir.js";
import { calledFrom } from "../../ir/notes.js";
import type { PrimitiveName } from "../../ir/primitives.js";
import { type Applied, type LaterTree, applicationsIn } from "./later-trees.js";

/** What to do with a tree's value. Without one, it is the function's result. */
type Then = ((value: Atom) => Terminator) | undefined;

class AdvanceWriter {
  constructor(
    private readonly out: Builder,
    private readonly field: (atom: Atom) => Atom,
    private readonly place: Place,
    private readonly parts: readonly LaterTree[],
  ) {}

  private run(name: PrimitiveName, operand: Atom, hint: string, repr: ValueRepr): Atom {
    return this.out.bind(
      hint,
      repr,
      { kind: "primitive", name, args: [this.field(operand)] },
      this.place,
    );
  }

  /** Not zero if the tree ticked. */
  private ticked(tree: LaterTree): Atom {
    switch (tree.kind) {
      case "tail":
        return this.run("signal_updated", tree.source, "ticked", "int");
      case "later":
        return this.run("later_ticked", tree.source, "ticked", "int");
      case "apply":
        return this.ticked(tree.inner);
      case "sync": {
        const sides = [this.ticked(tree.left), this.ticked(tree.right)];
        return this.out.primitive("int_add", sides, this.place, "ticked");
      }
    }
  }

  private forced(applied: Applied, place: Place): Atom {
    const bind = (value: Expr): Atom => this.out.bind("forced", applied.yields, value, place);
    switch (applied.kind) {
      case "delayed":
        return this.run("delayed_force", applied.value, "forced", applied.yields);
      case "thunk":
        return bind({
          kind: "call",
          callee: applied.callee,
          args: [...applied.captured.map(this.field), UNIT],
        });
      case "ostar": {
        const closure = this.forced(applied.closure, place);
        return bind({ kind: "apply", closure, args: [this.forced(applied.argument, place)] });
      }
    }
  }

  advance(tree: LaterTree, then: Then): Terminator {
    const { out, place } = this;
    const give = then ?? ((value: Atom): Terminator => returning(value, place));
    switch (tree.kind) {
      case "tail":
        return give(this.field(tree.source));
      case "later":
        return give(this.run("later_advance", tree.source, "value", tree.yields));
      case "apply":
        return this.advance(tree.inner, (value) => {
          const part = calledFrom(place, this.parts.indexOf(tree));
          const application = { closure: this.forced(tree.applied, part), args: [value] };
          if (!then) return { kind: "tailApply", ...application, place: part };
          return then(out.bind("value", tree.yields, { kind: "apply", ...application }, part));
        });
      case "sync": {
        const { shape, left, right } = tree;
        const giveAs = (side: DataShape, ...values: Atom[]): Terminator =>
          give(out.construct(side, values, place, "changed"));
        const leftOnly = (): Terminator => this.advance(left, (value) => giveAs(shape.left, value));
        const rightOnly = (): Terminator =>
          this.advance(right, (value) => giveAs(shape.right, value));
        const both = (): Terminator =>
          this.advance(left, (first) =>
            this.advance(right, (second) => giveAs(shape.both, first, second)),
          );
        return out.branch(
          this.ticked(left),
          place,
          () => out.branch(this.ticked(right), place, both, leftOnly),
          rightOnly,
        );
      }
    }
  }
}

/** `indexOf` gives the field of the fused cell that holds one of the tree's atoms. */
export function writeAdvanceFunction(
  shape: FusedShape,
  tree: LaterTree,
  indexOf: (atom: Atom) => number,
  names: readonly string[],
  { place: site, origin, lineage }: Pick<FunctionHeader, "place" | "origin" | "lineage">,
): IrFunction {
  // Equal trees share this function, so only the cell can say for which call it runs.
  const place = calledFrom(site, 0);
  const out = new Builder();
  const later = out.variable("later", "ref");
  const body = out.block(() => {
    const fields = names.map((name, index) => out.project(later, shape, index, place, name));
    const field = (atom: Atom): Atom => fields[indexOf(atom)];
    return new AdvanceWriter(out, field, place, applicationsIn(tree)).advance(tree, undefined);
  });
  return ownedFunction(
    { name: shape.advance, params: [later], results: [shape.yields], place, origin, lineage },
    body,
  );
}
