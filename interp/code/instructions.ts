/** The handler for each instruction but `join`, which only shapes the links between ops. */
import type { Count, Expr, Let, Release, Reuse, Shape } from "../../src/ir/ir.js";
import { checkShape, faultOn, MachineFault } from "../errors.js";
import type { Cell, Handler, Hole, Operand, State, Value } from "../model.js";
import { allocate, drop, inc } from "../heap/heap.js";
import { closeHole, linkHole, OPEN_HOLE } from "../heap/holes.js";
import { freeToken, release, reset, reuse } from "../heap/tokens.js";
import type { ReleasePlan } from "../heap/tokens.js";
import { decodePrimitive } from "../primitives/index.js";
import { apply } from "../routines/apply.js";
import { headOf } from "../signals/later.js";
import { HEAD } from "../signals/node.js";
import { makeSignal } from "../signals/update.js";
import type { Decoder } from "./decode.js";
import { callHandler, getSlot, pushFrame, read, readAll, readCell, yieldValue } from "./frames.js";

export function decodeInstruction(decoder: Decoder, instruction: Let | Count | Release): Handler {
  switch (instruction.kind) {
    case "let": {
      const run = decodeExpr(decoder, instruction.value);
      for (const target of instruction.targets) decoder.bind(target);
      return run;
    }
    case "inc":
    case "dec":
    case "free":
      return decodeCount(instruction.kind, decoder.operand(instruction.variable));
    case "release":
      return decodeRelease(decoder, instruction);
  }
}

function decodeCount(kind: Count["kind"], slot: Operand): Handler {
  switch (kind) {
    case "inc":
      return (state, op) => {
        inc(state, getSlot(state, slot) as Cell);
        return op.next;
      };
    case "dec":
      return (state, op) => {
        drop(state, getSlot(state, slot) as Cell);
        return op.next;
      };
    case "free":
      return (state, op) => {
        freeToken(state, getSlot(state, slot) as Cell);
        return op.next;
      };
  }
}

function decodeRelease(decoder: Decoder, instruction: Release): Handler {
  const { shape, token, unique } = instruction;
  const subject = decoder.operand(instruction.cell);
  const kept: number[] = [];
  const owners: Operand[] = [];
  const dropped: number[] = [];
  shape.fields.forEach((repr, index) => {
    if (repr !== "ref") return;
    const owner = instruction.kept[index];
    (owner === undefined ? dropped : kept).push(index);
    if (owner !== undefined) owners.push(decoder.operand(owner));
  });
  const layout = decoder.image.layoutOf(shape);
  const plan: ReleasePlan = { kept, dropped, wantsToken: token !== undefined, unique };
  if (token !== undefined) decoder.bind(token);

  return (state, op) => {
    const cell = readCell(state, subject);
    checkShape(cell, layout);
    for (let each = 0; each < kept.length; each++) {
      if (read(state, owners[each]) !== cell.fields[kept[each]]) {
        throw faultOn(
          "false claim",
          cell,
          `does not hold the variable kept as field ${kept[each]}`,
        );
      }
    }
    return yieldValue(state, op, release(state, cell, plan));
  };
}

function decodeExpr(decoder: Decoder, expr: Expr): Handler {
  const { image } = decoder;
  switch (expr.kind) {
    case "call":
      return callHandler(decoder.callee(expr.callee, expr.args), decoder.operands(expr.args));
    case "apply": {
      const closure = decoder.operand(expr.closure);
      const args = decoder.operands(expr.args);
      return (state, op) => {
        const applied = readCell(state, closure);
        const values = readAll(state, args);
        pushFrame(state, op);
        return apply(state, applied, values);
      };
    }
    case "pap": {
      const layout = image.closureLayoutOf(expr.callee);
      const args = decoder.operands(expr.args);
      return (state, op) => yieldValue(state, op, allocate(state, layout, readAll(state, args)));
    }
    case "primitive":
      return decodePrimitive(decoder, expr.name, decoder.operands(expr.args));
    case "construct":
      return decodeConstruct(decoder, expr.shape, decoder.operands(expr.args));
    case "project":
      return decodeProject(decoder, decoder.operand(expr.cell), expr.shape, expr.index);
    case "global":
      return decodeGlobal(expr.name, image.globalIndex(expr.name));
    case "reset": {
      const cell = decoder.operand(expr.cell);
      const layout = image.layoutOf(expr.shape);
      return (state, op) => yieldValue(state, op, reset(state, readCell(state, cell), layout));
    }
    case "reuse":
      return decodeReuse(decoder, expr);
    case "holeOpen":
      return (state, op) => yieldValue(state, op, OPEN_HOLE);
    case "holeLink": {
      const [hole, cell] = decoder.operands([expr.hole, expr.cell]);
      const layout = image.layoutOf(expr.shape);
      return (state, op) => {
        const filled = getSlot(state, hole) as Hole;
        const linked = linkHole(state, filled, readCell(state, cell), layout, expr.index);
        return yieldValue(state, op, linked);
      };
    }
    case "holeClose": {
      const [hole, value] = decoder.operands([expr.hole, expr.value]);
      return (state, op) =>
        yieldValue(state, op, closeHole(getSlot(state, hole) as Hole, read(state, value)));
    }
  }
}

function checkFieldCount(decoder: Decoder, shape: Shape, args: readonly Operand[]): void {
  if (args.length === shape.fields.length && args.length > 0) return;
  throw decoder.malformed(`a cell of ${shape.name} is made with ${args.length} fields`);
}

/** Reads the fields of a new cell. Native code trusts a packed one to fit its bits. */
function fieldReader(
  { image }: Decoder,
  shape: Shape,
): (state: State, args: readonly Operand[]) => Value[] {
  const widths = image.program.packing?.get(shape);
  if (widths === undefined) return readAll;
  return (state, args) => {
    const fields = readAll(state, args);
    widths.forEach((width, index) => {
      const value = Number(fields[index]);
      if (width === 0 || (value >= 0 && value < 2 ** width)) return;
      const problem = `${value} does not fit the bits of field ${index} of ${shape.name}`;
      throw new MachineFault("false claim", problem);
    });
    return fields;
  };
}

function decodeConstruct(decoder: Decoder, shape: Shape, args: readonly Operand[]): Handler {
  checkFieldCount(decoder, shape, args);
  const layout = decoder.image.layoutOf(shape);
  const isSignal = shape.kind === "signal";
  const readFields = fieldReader(decoder, shape);
  return (state, op) => {
    const cell = allocate(state, layout, readFields(state, args));
    return yieldValue(state, op, isSignal ? makeSignal(state, cell) : cell);
  };
}

function decodeReuse(decoder: Decoder, expr: Reuse): Handler {
  const token = decoder.operand(expr.token);
  const args = decoder.operands(expr.args);
  checkFieldCount(decoder, expr.shape, args);
  const layout = decoder.image.layoutOf(expr.shape);
  const unchanged = expr.unchanged.flatMap((isUnchanged, index) => (isUnchanged ? [index] : []));
  const isSignal = expr.shape.kind === "signal";
  const readFields = fieldReader(decoder, expr.shape);
  return (state, op) => {
    const cell = reuse(state, readCell(state, token), layout, readFields(state, args), unchanged);
    return yieldValue(state, op, isSignal ? makeSignal(state, cell) : cell);
  };
}

function decodeProject(decoder: Decoder, subject: Operand, shape: Shape, index: number): Handler {
  const layout = decoder.image.layoutOf(shape);
  if (shape.kind === "signal" ? index !== HEAD : index >= shape.fields.length) {
    throw decoder.malformed(`field ${index} of ${shape.name} cannot be read`);
  }
  if (shape.kind === "signal") {
    return (state, op) => {
      const signal = readCell(state, subject);
      checkShape(signal, layout);
      return yieldValue(state, op, headOf(signal));
    };
  }
  return (state, op) => {
    const cell = readCell(state, subject);
    checkShape(cell, layout);
    return yieldValue(state, op, cell.fields[index]);
  };
}

function decodeGlobal(name: string, index: number): Handler {
  return (state, op) => {
    if (index >= state.globals.length) {
      throw new MachineFault("malformed code", `${name} is read before it is initialised`);
    }
    return yieldValue(state, op, state.globals[index]);
  };
}
