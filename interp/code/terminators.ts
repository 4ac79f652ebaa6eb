/** The handler for each way that a block ends. */
import type { Atom, Terminator } from "../../src/ir/ir.js";
import { bytesToText } from "../../src/support/values/bytes.js";
import { checkLive, checkShape, faultOn, ProgramError } from "../errors.js";
import { isReference } from "../heap/cell.js";
import type { Handler, Int, Layout, Operand, Target } from "../model.js";
import { bytesOf } from "../heap/strings.js";
import { fromBigInt } from "../primitives/int.js";
import { apply } from "../routines/apply.js";
import type { Decoder } from "./decode.js";
import { read, readAll, readCell, returnValue, setSlot } from "./frames.js";

type Form<Kind> = Extract<Terminator, { kind: Kind }>;

export function decodeTerminator(decoder: Decoder, end: Terminator): Handler {
  switch (end.kind) {
    case "return":
      return decodeReturn(decoder.operands(end.values));
    case "tailCall":
      return decodeMove(decoder.operands(end.args), 0, decoder.callee(end.callee, end.args));
    case "tailApply": {
      const closure = decoder.operand(end.closure);
      const args = decoder.operands(end.args);
      return (state) => apply(state, readCell(state, closure), readAll(state, args));
    }
    case "jump": {
      const target = decoder.targetOf(end.label);
      return decodeMove(decoder.operands(end.args), target.firstSlot, target);
    }
    case "loop": {
      const args = decoder.operands(end.args);
      const target = decoder.declare(end.label);
      return decodeMove(args, target.firstSlot, decoder.branch(end.body, target));
    }
    case "case":
      return decodeCase(decoder, end);
    case "switch":
      return decodeSwitch(decoder, end);
    case "fail":
      return decodeFail(decoder, end.parts);
  }
}

function decodeReturn(values: readonly Operand[]): Handler {
  const [first] = values;
  if (values.length === 1) return (state) => returnValue(state, read(state, first));
  return (state) => {
    const results = readAll(state, values);
    for (let index = 1; index < results.length; index++) setSlot(state, index - 1, results[index]);
    return returnValue(state, results[0]);
  };
}

/** Puts the arguments in the slots from `firstSlot` on, as if all at once, and goes to `target`. */
function decodeMove(args: readonly Operand[], firstSlot: number, target: Target): Handler {
  const overwritesArgument = args.some((arg, index) => {
    const position = arg - firstSlot;
    return position >= 0 && position < index && args[position] !== arg;
  });
  if (overwritesArgument) {
    return (state) => {
      const values = readAll(state, args);
      for (let index = 0; index < values.length; index++) {
        setSlot(state, firstSlot + index, values[index]);
      }
      return target.entry;
    };
  }
  return (state) => {
    for (let index = 0; index < args.length; index++) {
      setSlot(state, firstSlot + index, read(state, args[index]));
    }
    return target.entry;
  };
}

function decodeCase(decoder: Decoder, end: Form<"case">): Handler {
  const subject = decoder.operand(end.subject);
  const fallback = end.fallback && decoder.branch(end.fallback);
  const layouts: (Layout | undefined)[] = [];
  const targets: (Target | undefined)[] = [];
  for (const shape of end.family) {
    layouts[shape.tag] = decoder.image.layoutOf(shape);
    targets[shape.tag] = fallback;
  }
  for (const { shape, body } of end.arms) targets[shape.tag] = decoder.branch(body);

  return (state) => {
    const cell = readCell(state, subject);
    const layout = layouts[cell.layout.tag];
    const target = targets[cell.layout.tag];
    if (layout === undefined || target === undefined) {
      checkLive(cell);
      throw faultOn("wrong shape", cell, "has no arm in a case");
    }
    checkShape(cell, layout);
    return target.entry;
  };
}

function decodeSwitch(decoder: Decoder, end: Form<"switch">): Handler {
  const subject = decoder.operand(end.subject);
  const fallback = decoder.branch(end.fallback);
  const arms = new Map<Int, Target>();
  for (const { value, body } of end.arms) arms.set(fromBigInt(value), decoder.branch(body));
  if (arms.size === 1) {
    const [[value, arm]] = arms;
    return (state) => (read(state, subject) === value ? arm.entry : fallback.entry);
  }
  return (state) => (arms.get(read(state, subject) as Int) ?? fallback).entry;
}

function decodeFail(decoder: Decoder, parts: readonly Atom[]): Handler {
  const operands = decoder.operands(parts);
  return (state) => {
    const pieces = readAll(state, operands).map((part) =>
      isReference(part) ? bytesOf(part) : part,
    );
    throw new ProgramError(bytesToText(pieces.join("")));
  };
}
