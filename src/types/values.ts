/** The value restriction: which expressions may be polymorphic. */
import type { Scheme } from "./environment.js";
import type { Expression } from "./typed.js";

type Schemes = ReadonlyMap<number, Scheme>;

/** Where an argument stands. */
export interface Slot {
  readonly siblings: readonly Expression[];
  readonly index: number;
}

/** How many more arguments the function needs before it runs; 0 if that is not known. */
export function arityOf(expression: Expression, schemes: Schemes): number {
  switch (expression.kind) {
    case "lambda":
      return expression.params.length;
    case "local":
    case "global":
      return schemes.get(expression.id)?.arity ?? 0;
    case "apply":
      return Math.max(0, arityOf(expression.callee, schemes) - expression.args.length);
    default:
      return 0;
  }
}

/**
 * Undefined unless the expression is a value. A partial application is one whatever its arguments
 * are, so the result lists those that are no values themselves, in the order of evaluation.
 */
export function computedArguments(value: Expression, schemes: Schemes): Slot[] | undefined {
  const computed: Slot[] = [];

  function isValue(expression: Expression): boolean {
    switch (expression.kind) {
      case "literal":
      case "local":
      case "global":
      case "lambda":
      case "delay":
        return true;
      case "pair":
        return isValue(expression.first) && isValue(expression.second);
      case "list":
        return expression.items.every(isValue);
      case "construct":
        return expression.fields.every(isValue);
      case "reactive":
        return expression.form !== "signal" && expression.args.every(isValue);
      case "apply":
        if (arityOf(expression, schemes) === 0 || !isValue(expression.callee)) return false;
        expression.args.forEach(collect);
        return true;
      default:
        return false;
    }
  }

  function collect(argument: Expression, index: number, siblings: readonly Expression[]): void {
    const before = computed.length;
    if (!isValue(argument)) computed.splice(before, Infinity, { siblings, index });
  }

  return isValue(value) ? computed : undefined;
}
