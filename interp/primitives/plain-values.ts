/** Between the machine's words and the plain values of computations and of the outside. */
import type { Computation } from "../../src/ir/computations.js";
import type { OutsideType, OutsideValue } from "../../src/ir/outside.js";
import type { Cell, Int, State, Value } from "../model.js";
import { allocateString, bytesOf } from "../heap/strings.js";
import { fromBigInt } from "./int.js";

export function toPlain(value: Value, type: OutsideType): OutsideValue {
  switch (type) {
    case "unit":
      return null;
    case "bool":
      return value !== 0;
    case "float":
      return value as number;
    case "string":
      return bytesOf(value as Cell);
    case "int":
    case "handle":
      return BigInt(value as Int);
  }
}

/** A string becomes a new cell. */
export function fromPlain(state: State, value: OutsideValue): Value {
  if (typeof value === "string") return allocateString(state, value);
  return typeof value === "bigint" ? fromBigInt(value) : Number(value);
}

export function computing(computation: Computation): (state: State, ...args: Value[]) => Value {
  return (state, ...args) => {
    const plain = args.map((arg, index) => toPlain(arg, computation.params[index]));
    return fromPlain(state, computation.compute(...plain));
  };
}
