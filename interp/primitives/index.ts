/** The handler for a primitive. */
import { PRIMITIVES } from "../../src/ir/primitives.js";
import type { PrimitiveName } from "../../src/ir/primitives.js";
import type { Decoder } from "../code/decode.js";
import { callHandler, read, readAll, yieldValue } from "../code/frames.js";
import type { Handler, Operand, State, Value } from "../model.js";
import { isCallRow, type Row, rowOfPrimitive } from "../../src/ir/row-names.js";
import type { Op } from "../model.js";
import { calling } from "../routines/call-outside.js";
import { opening } from "../routines/open-channel.js";
import { IMPLEMENTATIONS } from "./table.js";

type Untyped = (state: State, ...operands: Value[]) => Value | undefined;

export function decodePrimitive(
  decoder: Decoder,
  name: PrimitiveName,
  args: readonly Operand[],
): Handler {
  const arity = PRIMITIVES[name].operands.length;
  if (args.length !== arity) throw decoder.malformed(`${name} takes ${arity} operands`);
  const implementation = IMPLEMENTATIONS[name] ?? routineOf(rowOfPrimitive(name)!);
  if (typeof implementation !== "function") return callHandler({ entry: implementation }, args);

  const operate = implementation as Untyped;
  const [first, second, third] = args;
  switch (arity) {
    case 1:
      return (state, op) => yieldValue(state, op, operate(state, read(state, first)) ?? 0);
    case 2:
      return (state, op) =>
        yieldValue(state, op, operate(state, read(state, first), read(state, second)) ?? 0);
    case 3:
      return (state, op) => {
        const result = operate(state, read(state, first), read(state, second), read(state, third));
        return yieldValue(state, op, result ?? 0);
      };
    default:
      return (state, op) => yieldValue(state, op, operate(state, ...readAll(state, args)) ?? 0);
  }
}

function routineOf(row: Row): Op {
  return isCallRow(row) ? calling(row) : opening(row);
}
