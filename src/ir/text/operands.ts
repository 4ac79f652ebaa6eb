/** The variables of one function, and the parts of a line that use them. */
import { counted } from "../../support/diagnostics/wording.js";
import type { Atom, Expr, Label, Release, Repr, Shape, Variable } from "../ir.js";
import { PRIMITIVES, isPrimitiveName } from "../primitives.js";
import type { Declarations } from "./declarations.js";
import { type Line, quoted } from "./line.js";

const VARIABLE = /^([A-Za-z_].*)\.(\d{1,9})$/;
const REPRS: readonly Repr[] = ["ref", "int", "float", "token", "hole"];
const FORMS = "call pap apply ctor proj global reset release reuse hole_open hole_link hole_close";

export class OperandReader {
  private readonly variables = new Map<string, Variable>();

  constructor(private readonly declarations: Declarations) {}

  /** The variable is not known until it is given to `bind`. */
  binder(line: Line): Variable {
    const [, name, id] = line.matching(VARIABLE, "a variable such as `xs.0`");
    const repr = line.accept(":") ? line.expect(...REPRS) : "ref";
    return { kind: "variable", id: Number(id), name, repr };
  }

  bind(variables: readonly Variable[]): void {
    for (const variable of variables) {
      this.variables.set(`${variable.name}.${variable.id}`, variable);
    }
  }

  parameters(line: Line): Required<Pick<Label, "params" | "borrowed">> {
    const borrowed: boolean[] = [];
    const params = line.list(() => {
      borrowed.push(line.accept("borrowed"));
      const param = this.binder(line);
      if (borrowed.at(-1) && param.repr !== "ref") line.fail("only a `ref` can be borrowed");
      return param;
    });
    this.bind(params);
    return { params, borrowed };
  }

  variable(line: Line): Variable {
    const [word] = line.matching(VARIABLE, "a variable such as `xs.0`");
    return this.variables.get(word) ?? line.failUnknown("variable", word, this.variables.keys());
  }

  atom(line: Line): Atom {
    if (VARIABLE.test(line.peek())) return this.variable(line);
    return this.declarations.literal(line, line.matching(/^[^(),:].*/s, "a value")[0]);
  }

  args(line: Line): Atom[] {
    return line.list(() => this.atom(line));
  }

  call(line: Line): { callee: string; args: Atom[] } {
    const callee = this.declarations.mention(line, line.name("a function"), false);
    return { callee, args: this.args(line) };
  }

  private cellShape(line: Line): Shape {
    const shape = this.declarations.shape(line);
    if (shape.fields.length > 0) return shape;
    return line.fail(`${quoted(shape.name)} has no fields, so it has no cell`);
  }

  private field(line: Line): { shape: Shape; index: number } {
    const [, name, digits] = line.matching(/^(.+)\[(\d+)\]$/, "a field such as `Cons[0]`");
    const shape = this.declarations.shapeNamed(line, name);
    const index = Number(digits);
    const { length } = shape.fields;
    if (index >= length) {
      line.fail(`${quoted(name)} has ${counted(length, "field")}, numbered from 0`);
    }
    if (shape.kind === "signal" && index > 0) line.fail("only the head of a signal can be read");
    return { shape, index };
  }

  private pair<Second>(line: Line, second: () => Second): [Variable, Second] {
    line.expect("(");
    const first = this.variable(line);
    line.expect(",");
    const pair: [Variable, Second] = [first, second()];
    line.expect(")");
    return pair;
  }

  /** What follows the word `release`. */
  release(line: Line, token?: Variable): Release {
    const unique = line.accept("unique");
    const cell = this.variable(line);
    line.expect("as");
    const shape = this.cellShape(line);
    if (shape.kind === "signal") line.fail("a signal cannot be released", "use `reset` or `dec`");
    const kept = line.list(() => (line.accept("_") ? undefined : this.variable(line)));
    if (kept.length !== shape.fields.length) {
      line.fail(`${quoted(shape.name)} has ${counted(shape.fields.length, "field")}`);
    }
    return { kind: "release", cell, shape, kept, token, unique, place: line.span };
  }

  private reuse(line: Line): Expr {
    const token = this.variable(line);
    line.expect("in");
    const shape = this.cellShape(line);
    const unchanged: boolean[] = [];
    const args = line.list(() => {
      unchanged.push(line.acceptPrefix("="));
      return this.atom(line);
    });
    return { kind: "reuse", token, shape, args, unchanged };
  }

  expr(line: Line): Expr {
    const word = line.name("an operation");
    switch (word) {
      case "call":
      case "pap":
        return { kind: word, ...this.call(line) };
      case "apply":
        return { kind: word, closure: this.atom(line), args: this.args(line) };
      case "ctor":
        return { kind: "construct", shape: this.cellShape(line), args: this.args(line) };
      case "proj":
        return { kind: "project", ...this.field(line), cell: this.atom(line) };
      case "global":
        return { kind: word, name: line.name("a global") };
      case "reset":
        return { kind: word, shape: this.cellShape(line), cell: this.variable(line) };
      case "reuse":
        return this.reuse(line);
      case "hole_open":
        return { kind: "holeOpen" };
      case "hole_link": {
        const { shape, index } = this.field(line);
        const data = this.declarations.asData(line, shape);
        if (data.fields[index] !== "ref") line.fail("only a `ref` field can be a hole");
        const [hole, cell] = this.pair(line, () => this.variable(line));
        return { kind: "holeLink", hole, cell, shape: data, index };
      }
      case "hole_close": {
        const [hole, value] = this.pair(line, () => this.atom(line));
        return { kind: "holeClose", hole, value };
      }
      default:
        if (isPrimitiveName(word)) return { kind: "primitive", name: word, args: this.args(line) };
        return line.failUnknown("operation", word, [
          ...FORMS.split(" "),
          ...Object.keys(PRIMITIVES),
        ]);
    }
  }
}
