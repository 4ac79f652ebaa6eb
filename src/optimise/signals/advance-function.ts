/** Writes the advance semantics out for one tree (thesis, §6.4), for the optimiser to work on. */
import type { Place } from "../../diagnostics/diagnostic.js";
import { Builder, type FunctionHeader, UNIT, ownedFunction, returning } from "../../ir/build.js";
import type { Atom, DataShape, FusedShape, IrFunction, Terminator } from "../../ir/ir.js";
import type { Applied, LaterTree } from "./later-trees.js";

/** What to do with a tree's value. Without one, it is the function's result. */
type Then = ((value: Atom) => Terminator) | undefined;

class AdvanceWriter {
  constructor(
    private readonly out: Builder,
    private readonly field: (atom: Atom) => Atom,
    private readonly place: Place,
  ) {}

  /** Not zero if the tree ticked. */
  private ticked(tree: LaterTree): Atom {
    const { out, place } = this;
    if (tree.kind === "apply") return this.ticked(tree.inner);
    if (tree.kind === "sync")
      return out.primitive(
        "int_add",
        [this.ticked(tree.left), this.ticked(tree.right)],
        place,
        "ticked",
      );
    return out.primitive(
      tree.kind === "tail" ? "signal_updated" : "later_ticked",
      [this.field(tree.source)],
      place,
      "ticked",
    );
  }

  private forced(applied: Applied): Atom {
    const { out, place } = this;
    if (applied.kind === "delayed") {
      return out.bind(
        "f",
        "ref",
        { kind: "primitive", name: "delayed_force", args: [this.field(applied.value)] },
        place,
      );
    }
    return out.bind(
      "f",
      "ref",
      { kind: "call", callee: applied.callee, args: [...applied.captured.map(this.field), UNIT] },
      place,
    );
  }

  advance(tree: LaterTree, then: Then): Terminator {
    const { out, place } = this;
    const give = then ?? ((value: Atom): Terminator => returning(value, place));
    switch (tree.kind) {
      case "tail":
        return give(this.field(tree.source));
      case "later":
        return give(
          out.bind(
            "value",
            tree.yields,
            { kind: "primitive", name: "later_advance", args: [this.field(tree.source)] },
            place,
          ),
        );
      case "apply":
        return this.advance(tree.inner, (value) => {
          const application = { closure: this.forced(tree.applied), args: [value] };
          if (!then) return { kind: "tailApply", ...application, place };
          return then(out.bind("value", tree.yields, { kind: "apply", ...application }, place));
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
  { place, origin }: Pick<FunctionHeader, "place" | "origin">,
): IrFunction {
  const out = new Builder();
  const later = out.variable("later", "ref");
  const body = out.block(() => {
    const fields = names.map((name, index) => out.project(later, shape, index, place, name));
    return new AdvanceWriter(out, (atom) => fields[indexOf(atom)], place).advance(tree, undefined);
  });
  return ownedFunction(
    { name: shape.advance, params: [later], results: [shape.yields], place, origin },
    body,
  );
}
