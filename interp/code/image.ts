/** A program as the machine runs it: its functions, layouts and literals, each made on demand. */
import { CONSOLE_CHANNEL, KEYBOARD_CHANNEL } from "../../src/events/world.js";
import { MAX_FIELDS } from "../../src/ir/ir.js";
import type { Constant, IrFunction, Literal, Program, Shape, StepMode } from "../../src/ir/ir.js";
import { memo } from "../../src/support/memo.js";
import { MachineFault } from "../errors.js";
import { createImmortal, createLayout, NO_FIELDS, STRING, UNSET } from "../heap/cell.js";
import type { Cell, Code, Image, Layout, Operand, Value } from "../model.js";
import { fromBigInt } from "../primitives/int.js";
import { decodeFunction } from "./decode-function.js";
import { reserveFrame } from "./frames.js";
import { stage } from "./op.js";

const CHANNELS = {
  console: createImmortal(createLayout("channel", { name: "console", tag: CONSOLE_CHANNEL })),
  keyboard: createImmortal(createLayout("channel", { name: "keyboard", tag: KEYBOARD_CHANNEL })),
};

/** The most slots that a routine needs: a closure's arguments, and a few of its own. */
const ROUTINE_SLOTS = MAX_FIELDS + 8;

export class LazyImage implements Image {
  readonly program: Program;
  readonly mode: StepMode;
  readonly literals: Value[] = [UNSET];
  largestFrame = ROUTINE_SLOTS;

  private readonly functions: Map<string, IrFunction>;
  private readonly globals: Map<string, number>;
  private readonly codes = new Map<string, Code>();
  private readonly layouts = new Map<Shape, Layout>();
  private readonly closureLayouts = new Map<string, Layout>();
  private readonly strings = new Map<string, Cell>();
  private readonly immortals = new Map<Layout | Constant, Cell>();

  constructor(program: Program) {
    this.program = program;
    this.mode = { ...program.stepMode };
    this.functions = new Map(program.functions.map((each) => [each.name, each]));
    this.globals = new Map(program.globals.map((each, index) => [each.name, index]));
  }

  codeOf(name: string): Code {
    return memo(this.codes, name, () => {
      const source = this.functions.get(name);
      if (source === undefined) throw new MachineFault("malformed code", `no function is ${name}`);
      const code: Code = {
        entry: undefined,
        source,
        arity: source.params.length,
        slots: new Map(),
      };
      code.entry = stage("decoding", 0, (state) => {
        decodeFunction(this, code);
        reserveFrame(state);
        return code.entry;
      });
      return code;
    });
  }

  globalIndex(name: string): number {
    const index = this.globals.get(name);
    if (index === undefined) throw new MachineFault("malformed code", `no global is ${name}`);
    return index;
  }

  layoutOf(shape: Shape): Layout {
    const known = this.layouts.get(shape);
    if (known !== undefined) return known;
    const { kind, name, tag, fields } = shape;
    const layout = createLayout(kind, { name, tag, reprs: fields, shape });
    this.layouts.set(shape, layout);
    return layout;
  }

  closureLayoutOf(name: string): Layout {
    return memo(this.closureLayouts, name, () => {
      const code = this.codeOf(name);
      const { params, borrowed, results } = code.source;
      if (borrowed.includes(true) || results.length !== 1) {
        const detail = `a closure names ${name}, which borrows or has several results`;
        throw new MachineFault("malformed code", detail);
      }
      const reprs = params.map(({ repr }) => (repr === "int" || repr === "float" ? repr : "ref"));
      return createLayout("closure", { name, reprs, code });
    });
  }

  stringOf(bytes: string): Cell {
    return memo(this.strings, bytes, () => createImmortal(STRING, NO_FIELDS, bytes));
  }

  operandOf(literal: Literal): Operand {
    return ~(this.literals.push(this.valueOf(literal)) - 1);
  }

  private valueOf(literal: Literal): Value {
    switch (literal.kind) {
      case "int":
        return fromBigInt(literal.value);
      case "float":
        return literal.value;
      case "string":
        return this.stringOf(literal.bytes);
      case "immediate":
        return this.fieldless(this.layoutOf(literal.shape));
      case "function":
        return this.fieldless(this.closureLayoutOf(literal.name));
      case "channel":
        return CHANNELS[literal.name];
      case "unset":
        return UNSET;
      case "constant":
        return this.immortals.get(literal) ?? this.buildConstant(literal);
    }
  }

  private fieldless(layout: Layout): Cell {
    return memo(this.immortals, layout, () => createImmortal(layout));
  }

  /** Without recursion, as a constant list may be very long. */
  private buildConstant(root: Constant): Cell {
    const unfilled: [Constant, Cell][] = [];
    const cellOf = (constant: Constant): Cell =>
      memo(this.immortals, constant, () => {
        const cell = createImmortal(this.layoutOf(constant.shape));
        unfilled.push([constant, cell]);
        return cell;
      });
    const result = cellOf(root);
    for (const [constant, cell] of unfilled) {
      cell.fields = constant.fields.map((field) =>
        field.kind === "constant" ? cellOf(field) : this.valueOf(field),
      );
    }
    return result;
  }
}
