/**
 * An array that is never made. Its with-loop still evaluates its operands and raises its errors
 * where it stood, and each read of it computes the element.
 */
import type { Binding, Expression, Type, WithPart } from "../../types/typed.js";
import { children, mapChildren } from "../../types/walk.js";
import { argumentsOfBuiltin } from "../arrays/builtins.js";
import type { OnlyChecked, WithLoop } from "../arrays/parts.js";
import { localId, pointwiseRead } from "../arrays/pointwise.js";
import type { Elements } from "./elements.js";
import { type Given, type Helpers, changeChildren, discarding, isName, letIn } from "./helpers.js";
import { isReadOf, isShapeOf, itemsOf } from "./readers.js";

function isZero(expression: Expression): boolean {
  return (
    expression.kind === "literal" &&
    expression.literal.kind === "int" &&
    expression.literal.digits === "0"
  );
}

/** Whether two expressions are sure to have one value, by how they are written. */
function areAlike(left: Expression, right: Expression): boolean {
  if (isName(left)) return isName(right) && left.id === right.id;
  if (left.kind === "literal" && right.kind === "literal") {
    return JSON.stringify(left.literal) === JSON.stringify(right.literal);
  }
  const array = argumentsOfBuiltin(left, "shape")?.[0];
  if (array) return isName(array) && isShapeOf(right, array.id);
  const isSameForm =
    (left.kind === "list" && right.kind === "list") ||
    (left.kind === "binary" && right.kind === "binary" && left.operator === right.operator);
  const [lefts, rights] = [children(left), children(right)];
  return (
    isSameForm &&
    lefts.length === rights.length &&
    lefts.every((each, at) => areAlike(each, rights[at]))
  );
}

export class FoldedArray {
  /** What stands in place of the with-loop. */
  readonly bindings: Binding[] = [];
  /** The parts, with names for their bounds. */
  private readonly parts: readonly WithPart[];
  private readonly shape: Expression;
  /** The default, or the array of a `modarray`. */
  private readonly fallback: Expression;

  constructor(
    private readonly loop: WithLoop,
    private readonly helpers: Helpers,
    elements: Elements,
  ) {
    const named = (value: Expression, name: string): Expression =>
      helpers.named(value, name, this.bindings);
    this.parts = loop.parts.map((part) => {
      return { ...part, lower: named(part.lower, "lower"), upper: named(part.upper, "upper") };
    });
    const args = loop.args.map((arg) => named(arg, "operand"));
    this.fallback = args.at(-1)!;
    const { type } = this.parts[0].upper;
    this.shape =
      loop.operation === "genarray"
        ? args[0]
        : named(helpers.shapeOf(this.fallback, type), "shape");
    const unit = this.literal({ kind: "unit" }, this.typeNamed("Unit"));
    const parts = this.parts.map((part, index) => {
      const checks = elements.checksIn(part.body, (read) =>
        this.isInBounds(read, loop.parts[index]),
      );
      return { ...part, body: letIn(checks.map(discarding), unit) };
    });
    const checked: OnlyChecked = {
      ...loop,
      parts,
      operation: "genarray",
      args: [this.shape, unit],
      isOnlyChecked: true,
    };
    this.bindings.push(discarding(checked));
  }

  private typeNamed(name: "Unit" | "Bool" | "Int"): Type {
    return this.helpers.program.ground.constructed(name);
  }

  private literal(literal: (Expression & { kind: "literal" })["literal"], type: Type): Expression {
    return { kind: "literal", literal, type, span: this.loop.span };
  }

  /** Whether the vector is written as the with-loop's shape is. */
  private isShape(vector: Expression): boolean {
    const [operand] = this.loop.args;
    if (this.loop.operation === "genarray") return areAlike(vector, operand);
    return isName(operand) && isShapeOf(vector, operand.id);
  }

  /** A part lies inside the shape, so it reads safely an array that gives that or its own bound. */
  private isInBounds(read: Expression, part: WithPart): boolean {
    const array = pointwiseRead(read, part);
    if (!array || !isName(array)) return false;
    const [operand] = this.loop.args;
    return (
      areAlike(array, operand) || [part.upper, operand].some((each) => isShapeOf(each, array.id))
    );
  }

  private coversShape({ lower, upper }: WithPart): boolean {
    return lower.kind === "list" && lower.items.every(isZero) && this.isShape(upper);
  }

  /** The scope of the array's name, without any use of that. */
  replaceUses(scope: Expression, id: number): Expression {
    const replace = (expression: Expression): Expression => {
      if (isShapeOf(expression, id)) return this.shape;
      const inner = changeChildren(expression, replace);
      return isReadOf(expression, id) ? this.element(inner, id) : inner;
    };
    return replace(scope);
  }

  private element(read: Expression, id: number): Expression {
    const { helpers, shape, fallback } = this;
    const { type } = read;
    const span = read.kind === "apply" ? read.callee.span : read.span;
    const bindings: Binding[] = [];
    const items = itemsOf(read)?.map((item) => helpers.named(item, "item", bindings));
    const index: Expression = items
      ? { kind: "list", items, type: shape.type, span }
      : helpers.named(children(read).at(-1)!, "index", bindings);
    const intrinsic = (name: string, result: Type, ...args: Expression[]): Expression => {
      return { kind: "intrinsic", name, args, type: result, span };
    };
    bindings.push(discarding(intrinsic("require_index", this.typeNamed("Unit"), shape, index)));

    const int = this.typeNamed("Int");
    const itemAt = (axis: number): Expression =>
      items?.at(axis) ??
      intrinsic("vector_item", int, index, this.literal({ kind: "int", digits: `${axis}` }, int));
    const valueIn = ({ index: pattern, body }: WithPart): Expression => {
      const given: Given = new Map();
      if (pattern.kind === "bind") given.set(pattern.binder.id, index);
      (pattern.kind === "list" ? pattern.items : []).forEach((each, axis) => {
        if (each.kind === "bind") given.set(each.binder.id, itemAt(axis));
      });
      return helpers.copy(body, given);
    };
    if (this.coversShape(this.loop.parts[0])) return letIn(bindings, valueIn(this.parts[0]));

    const old: Expression = items
      ? { kind: "index", array: fallback, indices: items, type, span }
      : mapChildren(helpers.copy(read, new Map()), (each) => {
          if (each.kind === "lambda") return each;
          return localId(each) === id ? fallback : index;
        });
    const value = this.parts.reduceRight<Expression>(
      (whenFalse, part) => {
        const condition = intrinsic(
          "index_within",
          this.typeNamed("Bool"),
          part.lower,
          part.upper,
          index,
        );
        return { kind: "if", condition, whenTrue: valueIn(part), whenFalse, type, span };
      },
      this.loop.operation === "genarray" ? fallback : old,
    );
    return letIn(bindings, value);
  }
}
