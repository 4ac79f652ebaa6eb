/** Recognises a tree of `laterapp` and `sync` that one block builds and nothing else shares. */
import type { Atom, SyncShape, ValueRepr, Variable } from "../../ir/ir.js";
import { type Definitions, definitionOf, knownClosure } from "../known-values.js";

/** A `Delayed` value: a known thunk, an `ostar`, or any other. Forcing it gives a `yields`. */
export type Applied = { readonly yields: ValueRepr } & (
  | { readonly kind: "thunk"; readonly callee: string; readonly captured: readonly Atom[] }
  | { readonly kind: "ostar"; readonly closure: Applied; readonly argument: Applied }
  | { readonly kind: "delayed"; readonly value: Atom }
);

/** `yields` is the representation of what a tree advances to. */
export type LaterTree =
  | { readonly kind: "tail"; readonly source: Atom; readonly yields: "ref" }
  | { readonly kind: "later"; readonly source: Atom; readonly yields: ValueRepr }
  | {
      readonly kind: "apply";
      /** The variable that the `laterapp` binds. */
      readonly bound: Variable;
      readonly applied: Applied;
      readonly inner: LaterTree;
      readonly yields: ValueRepr;
    }
  | {
      readonly kind: "sync";
      readonly shape: SyncShape;
      readonly left: LaterTree;
      readonly right: LaterTree;
      readonly yields: "ref";
    };

/** Advancing a `sync` takes three copies of what follows it, so trees are kept small. */
const MAX_SYNCS = 2;
const MAX_DEPTH = 4;

export class LaterTrees {
  private syncs = 0;

  /** `isPrivate` says that a variable is bound in the same block and used once. */
  constructor(
    private readonly definitions: Definitions,
    private readonly isPrivate: (variable: Variable) => boolean,
  ) {}

  /** For a variable that a `laterapp` binds. */
  rootedAt(root: Variable): LaterTree {
    this.syncs = 0;
    return this.tree(root, "ref", 0);
  }

  private tree(atom: Atom, yields: ValueRepr, depth: number): LaterTree {
    const built = definitionOf(atom, this.definitions);
    if (atom.kind !== "variable" || built?.kind !== "construct") {
      return { kind: "later", source: atom, yields };
    }
    const { shape, args } = built;
    if (shape.kind === "tail") return { kind: "tail", source: args[0], yields: "ref" };
    const canOpen = depth === 0 || (depth < MAX_DEPTH && this.isPrivate(atom));
    if (canOpen && shape.kind === "laterapp") {
      const inner = this.tree(args[1], shape.takes!, depth + 1);
      return {
        kind: "apply",
        bound: atom,
        applied: this.applied(args[0], "ref", depth),
        inner,
        yields: shape.yields,
      };
    }
    if (canOpen && shape.kind === "sync" && this.syncs++ < MAX_SYNCS) {
      const [left, right] = shape.both.fields.map((repr, side) =>
        this.tree(args[side], repr, depth + 1),
      );
      return { kind: "sync", shape, left, right, yields: "ref" };
    }
    return { kind: "later", source: atom, yields };
  }

  private applied(value: Atom, yields: ValueRepr, depth: number): Applied {
    const built = definitionOf(value, this.definitions);
    if (built?.kind !== "construct") return { kind: "delayed", value, yields };
    const { shape, args } = built;
    if (shape.kind === "ostar" && depth < MAX_DEPTH) {
      const closure = this.applied(args[0], "ref", depth + 1);
      return {
        kind: "ostar",
        closure,
        argument: this.applied(args[1], shape.takes!, depth + 1),
        yields,
      };
    }
    const thunk = shape.kind === "delay" && knownClosure(args[0], this.definitions);
    if (!thunk) return { kind: "delayed", value, yields };
    return { kind: "thunk", callee: thunk.callee, captured: thunk.args, yields };
  }
}

export function sourcesOf(tree: LaterTree): Atom[] {
  if (tree.kind === "apply") return sourcesOf(tree.inner);
  return tree.kind === "sync" ? [...sourcesOf(tree.left), ...sourcesOf(tree.right)] : [tree.source];
}

export function applicationsIn(tree: LaterTree): (LaterTree & { kind: "apply" })[] {
  if (tree.kind === "apply") return [tree, ...applicationsIn(tree.inner)];
  return tree.kind === "sync" ? [...applicationsIn(tree.left), ...applicationsIn(tree.right)] : [];
}

export function capturesOf(applied: Applied): readonly Atom[] {
  if (applied.kind === "ostar") return [applied.closure, applied.argument].flatMap(capturesOf);
  return applied.kind === "thunk" ? applied.captured : [applied.value];
}

/** Equal for values that the same code forces. */
export function describeApplied(applied: Applied): string {
  if (applied.kind !== "ostar") return applied.kind === "thunk" ? applied.callee : applied.yields;
  return `(${describeApplied(applied.closure)} ${describeApplied(applied.argument)})`;
}
