/** The types of operators and keyword forms. */
import type { WithOperation } from "../../../grammar/tree.js";
import type { OperandClass } from "../environment.js";
import {
  arrayOf,
  BOOL,
  constructed,
  delayedOf,
  functionOf,
  INT,
  laterOf,
  listOf,
  signalOf,
} from "../../resolve/primitives.js";
import type { LaterForm } from "../../resolve/resolved.js";
import type { BinaryOperator, Type } from "../typed.js";

export interface Signature {
  readonly operands: readonly Type[];
  readonly result: Type;
}

type Fresh = (operands?: OperandClass) => Type;

export const INDEX = listOf(INT);

export function operatorSignature(operator: BinaryOperator, fresh: Fresh): Signature {
  const on = (operand: Type, result = operand): Signature => ({
    operands: [operand, operand],
    result,
  });
  switch (operator) {
    case "+":
      return on(fresh("addable"));
    case "-":
    case "*":
    case "/":
      return on(fresh("numeric"));
    case "%":
      return on(INT);
    case "<":
    case "<=":
    case ">":
    case ">=":
      return on(fresh("ordered"), BOOL);
    case "==":
    case "!=":
      return on(fresh(), BOOL);
    case "&&":
    case "||":
      return on(BOOL);
  }
}

export function reactiveSignature(form: LaterForm, a: Type, b: Type): Signature {
  switch (form) {
    case "never":
      return { operands: [], result: laterOf(a) };
    case "wait":
      return { operands: [constructed("Chan", a)], result: laterOf(a) };
    case "tail":
      return { operands: [signalOf(a)], result: laterOf(signalOf(a)) };
    case "watch":
      return { operands: [signalOf(constructed("Option", a))], result: laterOf(a) };
    case "sync":
      return { operands: [laterOf(a), laterOf(b)], result: laterOf(constructed("Sync", a, b)) };
    case "laterapp":
      return { operands: [delayedOf(functionOf([a], b)), laterOf(a)], result: laterOf(b) };
    case "ostar":
      return { operands: [delayedOf(functionOf([a], b)), delayedOf(a)], result: delayedOf(b) };
  }
}

/** `part` is the type of each part's body. */
export function withSignature(
  operation: WithOperation,
  element: Type,
  total: Type,
): Signature & { readonly part: Type } {
  const array = arrayOf(element);
  switch (operation) {
    case "genarray":
      return { part: element, operands: [INDEX, element], result: array };
    case "modarray":
      return { part: element, operands: [array], result: array };
    case "genblocks":
      return { part: array, operands: [INDEX, array], result: array };
    case "fold":
      return {
        part: element,
        operands: [functionOf([total, element], total), total],
        result: total,
      };
  }
}
