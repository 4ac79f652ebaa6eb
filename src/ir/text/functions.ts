/** Reads a function. Scopes and representations are left to the checker. */
import { CompileError } from "../../support/diagnostics/diagnostic.js";
import type { Block, CaseArm, DataShape, Instruction, IrFunction, Label } from "../ir.js";
import type { SwitchArm, Terminator } from "../ir.js";
import { lineageInName } from "../printed-names.js";
import { type Declarations, readInt, readValueRepr } from "./declarations.js";
import { type Line, type Lines, quoted } from "./line.js";
import { OperandReader } from "./operands.js";

const INSTRUCTIONS = ["let", "inc", "dec", "free", "release", "join"] as const;
const TERMINATORS = ["ret", "tail", "jump", "loop", "case", "switch", "fail"] as const;
const KEYWORDS: readonly string[] = [...INSTRUCTIONS, ...TERMINATORS];
const LABEL = /^@(\d{1,9})$/;

export class FunctionReader {
  private readonly operands: OperandReader;
  private readonly labels = new Map<number, Label>();

  constructor(
    private readonly lines: Lines,
    private readonly declarations: Declarations,
  ) {
    this.operands = new OperandReader(declarations);
  }

  /** What follows the word `fun`. */
  read(line: Line, origin: IrFunction["origin"]): IrFunction {
    const name = line.name("the name of a function");
    const signature = this.operands.parameters(line);
    line.expect(":");
    const results = line.separated(() => readValueRepr(line));
    const lineage = lineageInName(name, { origin });
    const body = this.block(line);
    return { name, ...signature, results, body, place: line.span, origin, lineage };
  }

  /** From the brace at the end of `opening` to the one that closes it. */
  private block(opening: Line): Block {
    opening.expect("{");
    opening.end();
    const nextLine = (): Line => this.lines.next() ?? opening.fail("this block is never closed");
    const instructions: Instruction[] = [];
    let line = nextLine();
    for (; INSTRUCTIONS.some((word) => word === line.peek()); line = nextLine()) {
      instructions.push(this.instruction(line));
      line.end();
    }
    const end = this.terminator(line);
    line.end();
    const closing = nextLine();
    if (!closing.accept("}")) {
      closing.fail(`the block ends on line ${line.span.line}, so \`}\` belongs here`);
    }
    closing.end();
    return { instructions, end };
  }

  private instruction(line: Line): Instruction {
    const { operands } = this;
    const place = line.span;
    const kind = line.expect(...INSTRUCTIONS);
    if (kind === "release") return operands.release(line);
    if (kind === "join") {
      return { kind, label: this.declareLabel(line), body: this.block(line), place };
    }
    if (kind !== "let") return { kind, variable: operands.variable(line), place };

    const targets = line.separated(() => operands.binder(line));
    line.expect("=");
    const isRelease = line.accept("release");
    if (isRelease && (targets.length > 1 || targets[0].repr !== "token")) {
      line.fail("`release` gives one `token`");
    }
    const instruction: Instruction = isRelease
      ? operands.release(line, targets[0])
      : { kind, targets, value: operands.expr(line), place };
    operands.bind(targets);
    return instruction;
  }

  private declareLabel(line: Line): Label {
    const id = Number(line.matching(LABEL, "a label such as `@0`")[1]);
    const label = { id, ...this.operands.parameters(line) };
    this.labels.set(id, label);
    return label;
  }

  private terminator(line: Line): Terminator {
    const { operands } = this;
    const place = line.span;
    const word = line.next("an instruction");
    switch (word) {
      case "ret":
        return { kind: "return", values: line.separated(() => operands.atom(line)), place };
      case "tail":
        if (line.expect("call", "apply") === "call") {
          return { kind: "tailCall", ...operands.call(line), place };
        }
        return {
          kind: "tailApply",
          closure: operands.atom(line),
          args: operands.args(line),
          place,
        };
      case "jump": {
        const [name, id] = line.matching(LABEL, "a label such as `@0`");
        const label = this.labels.get(Number(id)) ?? line.failUnknown("label", name, []);
        return { kind: "jump", label, args: operands.args(line), place };
      }
      case "loop": {
        const label = this.declareLabel(line);
        line.expect("from");
        return { kind: "loop", label, args: operands.args(line), body: this.block(line), place };
      }
      case "case":
        return this.case(line);
      case "switch":
        return this.switch(line);
      case "fail":
        return { kind: "fail", parts: operands.args(line), place };
      case "}":
        return line.fail("this block has no end", `end it with one of ${TERMINATORS.join(", ")}`);
      default:
        return line.failUnknown("instruction", word, KEYWORDS);
    }
  }

  /** Reads the arms before `| _`, and gives that arm's line if there is one. */
  private readArms(readArm: (line: Line) => void): Line | undefined {
    while (this.lines.peek()?.peek() === "|") {
      const line = this.lines.next()!;
      line.expect("|");
      if (line.accept("_")) return line;
      readArm(line);
    }
    return undefined;
  }

  private case(line: Line): Terminator {
    const subject = this.operands.atom(line);
    const byTag = new Map<number, DataShape>();
    const member = (arm: Line): DataShape => {
      const shape = this.declarations.dataShape(arm);
      const rival = byTag.get(shape.tag);
      if (rival) {
        arm.fail(`tag ${shape.tag} is already taken by ${quoted(rival.name)} in this case`);
      }
      byTag.set(shape.tag, shape);
      return shape;
    };
    const arms: CaseArm[] = [];
    const rest = this.readArms((arm) => arms.push({ shape: member(arm), body: this.block(arm) }));
    rest?.list(() => member(rest));
    if (byTag.size === 0) throw new CompileError(line.span, "this case names no constructor");
    const family = [...byTag.values()].sort((left, right) => left.tag - right.tag);
    return {
      kind: "case",
      subject,
      family,
      arms,
      fallback: rest && this.block(rest),
      place: line.span,
    };
  }

  private switch(line: Line): Terminator {
    const subject = this.operands.atom(line);
    const arms: SwitchArm[] = [];
    const values = new Set<bigint>();
    const rest = this.readArms((arm) => {
      const value = readInt(arm, arm.matching(/^-?\d+$/, "a whole number or `_`")[0]);
      if (values.has(value)) arm.fail(`this switch already has an arm for ${value}`);
      values.add(value);
      arms.push({ value, body: this.block(arm) });
    });
    if (!rest) throw new CompileError(line.span, "this switch has no `| _` arm");
    return { kind: "switch", subject, arms, fallback: this.block(rest), place: line.span };
  }
}
