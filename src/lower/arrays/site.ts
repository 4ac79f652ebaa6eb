/** Writing the IR of one array operation, all of which has the operation's place. */
import { builtinName } from "../../resolve/primitives.js";
import type { Span } from "../../support/diagnostics/diagnostic.js";
import { asciiLiteral, intLiteral, jump, reprOf } from "../../ir/build.js";
import type { Atom, DataShape, Terminator, Variable } from "../../ir/ir.js";
import type { ElementKind, PrimitiveName } from "../../ir/primitives.js";
import type { Expression, Type } from "../../types/typed.js";
import { NIL_TAG, typeArgument } from "../layouts.js";
import type { Frame, Meaning } from "../unit.js";

export const ZERO = intLiteral(0);
export const ONE = intLiteral(1);

/** The values that a loop carries from one round to the next. */
export type Carried = readonly Atom[];
export type Round = (counter: Atom, carried: Carried) => Carried;

function isInt(atom: Atom, value: bigint): boolean {
  return atom.kind === "int" && atom.value === value;
}

export class Site {
  constructor(
    readonly frame: Frame,
    readonly place: Span,
  ) {}

  op(name: PrimitiveName, args: readonly Atom[], hint = "t"): Variable {
    return this.frame.primitive(name, args, this.place, hint);
  }

  add(left: Atom, right: Atom, hint = "offset"): Atom {
    if (isInt(left, 0n)) return right;
    return isInt(right, 0n) ? left : this.op("int_add", [left, right], hint);
  }

  multiply(left: Atom, right: Atom, hint = "offset"): Atom {
    if (isInt(left, 0n) || isInt(right, 1n)) return left;
    return this.op("int_mul", [left, right], hint);
  }

  and(left: Atom, right: Atom): Atom {
    return isInt(left, 1n) ? right : this.op("bool_and", [left, right], "both");
  }

  not(condition: Atom): Atom {
    return this.op("int_eq", [condition, ZERO], "not");
  }

  elementKind(arrayType: Type): ElementKind {
    const element = typeArgument(arrayType);
    return builtinName(element) === "Bool" ? "bool" : this.frame.layouts.repr(element);
  }

  /** An expression that stands for a value, with an id that no binder of the source has. */
  localFor(value: Meaning, type: Type): Expression & { kind: "local" } {
    const id = -1 - this.frame.locals.size;
    this.frame.locals.set(id, value);
    return { kind: "local", id, typeArguments: [], type, span: this.place };
  }

  /** The message is computed only on the path that fails. */
  require(condition: Atom, message: () => readonly (string | Atom)[]): void {
    const { place } = this;
    this.frame.exitUnless(condition, place, () => {
      const parts = message().map((part) => (typeof part === "string" ? asciiLiteral(part) : part));
      return { kind: "fail", parts, place };
    });
  }

  /** Runs code that ends by giving values, in any number of places, and goes on with them. */
  joined(like: Carried, build: (give: (values: Carried) => Terminator) => Terminator): Carried {
    const label = this.frame.label(like.map((atom) => this.variableLike(atom)));
    this.frame.join(label, this.place, () => build((values) => jump(label, values, this.place)));
    return label.params;
  }

  /** Gives what `change` makes of the values if the condition holds, and otherwise the values. */
  when(condition: Atom, values: Carried, change: () => Carried): Carried {
    return this.joined(values, (give) =>
      this.frame.branch(
        condition,
        this.place,
        () => give(change()),
        () => give(values),
      ),
    );
  }

  /** A loop whose counter runs from `from` up to `to`. */
  repeat(from: Atom, to: Atom, initial: Carried, round: Round, name = "i"): Carried {
    const { frame, place } = this;
    const counter = frame.variable(name, "int");
    const carried = initial.map((atom) => this.variableLike(atom));
    const label = frame.label([counter, ...carried]);
    const again = (): Terminator => {
      const next = round(counter, carried);
      return jump(label, [this.op("int_add", [counter, ONE], name), ...next], place);
    };
    return this.joined(initial, (give) => {
      const body = frame.block(() =>
        frame.branch(this.op("int_lt", [counter, to], "more"), place, again, () => give(carried)),
      );
      return { kind: "loop", label, args: [from, ...initial], body, place };
    });
  }

  /** A round for each item of a list of this type. */
  overList(type: Type, list: Atom, initial: Carried, round: Round): Carried {
    const { frame, place } = this;
    const rest = frame.variable("rest", "ref");
    const carried = initial.map((atom) => this.variableLike(atom));
    const label = frame.label([rest, ...carried]);
    const family = frame.layouts.family(type).shapes;
    return this.joined(initial, (give) => {
      const step = (shape: DataShape): Terminator => {
        if (shape.tag === NIL_TAG) return give(carried);
        const item = frame.project(rest, shape, 0, place, "item");
        const others = frame.project(rest, shape, 1, place, "rest");
        return jump(label, [others, ...round(item, carried)], place);
      };
      const arms = family.map((shape) => ({ shape, body: frame.block(() => step(shape)) }));
      const end: Terminator = { kind: "case", subject: rest, family, arms, place };
      return {
        kind: "loop",
        label,
        args: [list, ...initial],
        body: { instructions: [], end },
        place,
      };
    });
  }

  /** A round for each axis: written out if the rank is known, and otherwise a loop. */
  overAxes(rank: Atom, initial: Atom, round: (axis: Atom, value: Atom) => Atom): Atom {
    if (rank.kind !== "int") {
      return this.repeat(ZERO, rank, [initial], (axis, [each]) => [round(axis, each)], "axis")[0];
    }
    let value = initial;
    for (let axis = 0n; axis < rank.value; axis++) value = round(intLiteral(axis), value);
    return value;
  }

  everyAxis(rank: Atom, test: (axis: Atom) => Atom): Atom {
    return this.overAxes(rank, ONE, (axis, holds) => this.and(holds, test(axis)));
  }

  private variableLike(atom: Atom): Variable {
    return this.frame.variable(atom.kind === "variable" ? atom.name : "t", reprOf(atom));
  }
}
