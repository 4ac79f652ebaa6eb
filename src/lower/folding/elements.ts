/** Whether a with-loop's elements may be computed later than it says, and what in them may fail. */
import { PRIMITIVES, isPrimitiveName } from "../../ir/primitives.js";
import { builtinName } from "../../resolve/primitives.js";
import type { Expression, Pattern } from "../../types/typed.js";
import { children, subpatterns } from "../../types/walk.js";
import { Layouts } from "../layouts.js";
import { type Helpers, isName } from "./helpers.js";

/** The most expressions that computing one element may run. */
const MAX_ELEMENT_SIZE = 400;

const FAILING_INTRINSICS = ["array_get", "require_index", "fail"];
const SAFE_INTRINSICS = ["shape", "index_within", "zero_like", "compare"];

function isSafeIntrinsic(name: string): boolean {
  return isPrimitiveName(name)
    ? PRIMITIVES[name].behaviour === "pure"
    : SAFE_INTRINSICS.includes(name);
}

function alwaysFits(pattern: Pattern): boolean {
  return (
    ["bind", "wildcard", "pair"].includes(pattern.kind) && subpatterns(pattern).every(alwaysFits)
  );
}

/** Leaves out its children, and the function that it calls. */
function mayFailItself(expression: Expression): boolean {
  switch (expression.kind) {
    case "index":
    case "match":
      return true;
    case "intrinsic":
      return !isSafeIntrinsic(expression.name);
    case "let":
      return !expression.bindings.every(({ pattern }) => alwaysFits(pattern));
    case "lambda":
      return !expression.params.every(alwaysFits);
    case "binary": {
      const { operator, right } = expression;
      if ((operator !== "/" && operator !== "%") || builtinName(right.type) !== "Int") return false;
      return (
        right.kind !== "literal" ||
        right.literal.kind !== "int" ||
        BigInt(right.literal.digits) === 0n
      );
    }
    default:
      return false;
  }
}

export class Elements {
  private readonly layouts: Layouts;

  constructor(private readonly helpers: Helpers) {
    this.layouts = new Layouts(helpers.program);
  }

  /** Its children; or for the name of a function, the code that it stands for. */
  private partsOf(expression: Expression): readonly Expression[] {
    if (!isName(expression) || expression.type.kind !== "function") return children(expression);
    return [this.helpers.valueOf(expression)];
  }

  /**
   * Whether it is a short computation that ends and has no effect. It must name nothing that can
   * hold a signal, whose head may change and which goes on updating for as long as it is held.
   */
  canWait(element: Expression): boolean {
    const pending = [element];
    for (const expression of pending) {
      const { kind, type } = expression;
      if (["loop", "with", "delay", "reactive"].includes(kind)) return false;
      if (expression.kind === "intrinsic") {
        const { name } = expression;
        if (!isSafeIntrinsic(name) && !FAILING_INTRINSICS.includes(name)) return false;
      }
      if (type.kind !== "function" && this.layouts.mayBeReactive(type)) return false;
      // A recursion, or a function that is not known, goes on until it is too long.
      if (pending.push(...this.partsOf(expression)) > MAX_ELEMENT_SIZE) return false;
    }
    return true;
  }

  /** What is left of an element that `canWait` if only its errors are wanted, in their order. */
  checksIn(element: Expression, isInBounds: (read: Expression) => boolean): Expression[] {
    const mayFail = (each: Expression): boolean =>
      !isInBounds(each) && (mayFailItself(each) || this.partsOf(each).some(mayFail));
    const checks = (each: Expression): Expression[] => {
      if (!mayFail(each)) return [];
      if (each.kind === "apply" && !mayFail(each.callee)) {
        if (each.args.every(({ type }) => type.kind !== "function")) {
          return each.args.flatMap(checks);
        }
      }
      const isStrict = each.kind === "binary" && each.operator !== "&&" && each.operator !== "||";
      return isStrict && !mayFailItself(each) ? children(each).flatMap(checks) : [each];
    };
    return checks(element);
  }
}
