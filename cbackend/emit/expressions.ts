/** A `let`: its expression as C, and the declaration of its targets. */
import type { Place } from "../../src/support/diagnostics/diagnostic.js";
import { valueReprOf } from "../../src/ir/build.js";
import type { Atom, Expr, Let, Variable } from "../../src/ir/ir.js";
import { PRIMITIVES, type Primitive, type PrimitiveName } from "../../src/ir/primitives.js";
import { writeClosure, writeConstruct, writeReset, writeReuse } from "./cells.js";
import { LONGEST_ENTRY } from "./closures.js";
import type { FunctionContext } from "./context.js";
import { holdsCell } from "./layout.js";
import { call, declaration, fromWord, placeFields, variableName } from "./syntax.js";

type ExprOf<Kind extends Expr["kind"]> = Extract<Expr, { kind: Kind }>;

const MAY_GIVE_IMMEDIATE: ReadonlySet<PrimitiveName> = new Set([
  "array_load_ref",
  "array_peek",
  "array_shape",
]);

export function writeLet(context: FunctionContext, { targets, value, place }: Let): void {
  const [target] = targets;
  const bind = (expression: string): void => {
    context.out.line(`${declaration(target)} = ${expression};`);
  };
  switch (value.kind) {
    case "call":
      writeCall(context, targets, value);
      if (context.unit.callees.shareRecursion(context.self.fn.name, value.callee)) {
        context.out.line("RZ_KEEP_FRAME();");
      }
      return;
    case "apply":
      return bind(fromWord(application(context, "rz_apply", value), valueReprOf(target)));
    case "pap":
      return writeClosure(context, target, value.callee, value.args);
    case "primitive":
      return bind(primitiveCall(context, target, value, place));
    case "construct":
      return writeConstruct(context, target, value.shape, value.args);
    case "project":
      if (holdsCell(value.shape, value.index)) context.learnCell(target);
      return bind(projection(context, value));
    case "global":
      return bind(context.unit.globalNames.get(value.name)!);
    case "reset":
      return writeReset(context, target, value.cell, value.shape);
    case "reuse":
      return writeReuse(context, target, value);
    case "holeOpen":
      return bind("rz_hole_open()");
    case "holeLink": {
      const slot = String(context.unit.layouts.of(value.shape).slots[value.index]);
      return bind(
        call(holeFunction(context, "link"), [
          variableName(value.hole),
          variableName(value.cell),
          slot,
        ]),
      );
    }
    case "holeClose":
      return bind(
        call(holeFunction(context, "close"), [
          variableName(value.hole),
          context.atoms.owned(value.value),
        ]),
      );
  }
}

function holeFunction(context: FunctionContext, action: "link" | "close"): string {
  return `rz_hole_${action}${context.fillsReactiveHoles ? "_reactive" : ""}`;
}

function writeCall(
  context: FunctionContext,
  targets: readonly Variable[],
  value: ExprOf<"call">,
): void {
  const { out, atoms, unit } = context;
  const callee = unit.callees.get(value.callee);
  const result = call(callee.name, atoms.arguments(value.args, callee.fn.borrowed));
  if (targets.length === 1) return out.line(`${declaration(targets[0])} = ${result};`);
  const results = context.temporary("results");
  out.line(`${callee.resultType} ${results} = ${result};`);
  targets.forEach((target, index) => {
    out.line(`${declaration(target)} = ${results}.value${index};`);
  });
}

/** Gives an `rz_word`. */
export function application(
  { atoms }: FunctionContext,
  family: "rz_apply" | "rz_tail_apply",
  { closure, args }: { readonly closure: Atom; readonly args: readonly Atom[] },
): string {
  const callee = atoms.owned(closure);
  const words = args.map((arg) => atoms.ownedWord(arg));
  if (words.length <= LONGEST_ENTRY) return call(`${family}${words.length}`, [callee, ...words]);
  return call(`${family}_many`, [callee, String(words.length), `(rz_word[]){${words.join(", ")}}`]);
}

function primitiveCall(
  context: FunctionContext,
  target: Variable,
  { name, args }: ExprOf<"primitive">,
  place: Place,
): string {
  const { atoms } = context;
  const primitive: Primitive = PRIMITIVES[name];
  const operands = args.map((arg, index) => {
    const operand = primitive.operands[index];
    if (operand === "any") return atoms.ownedWord(arg);
    return operand === "owned" ? atoms.owned(arg) : atoms.read(arg);
  });
  if (primitive.fails) operands.push(`RZ_PLACE(${placeFields(place)})`);
  if (primitive.result === "ref" && !MAY_GIVE_IMMEDIATE.has(name)) context.learnCell(target);
  const result = call(`rz_${name}`, operands);
  return primitive.result === "any" ? fromWord(result, valueReprOf(target)) : result;
}

function projection(context: FunctionContext, { cell, shape, index }: ExprOf<"project">): string {
  const source = context.atoms.read(cell);
  const repr = shape.fields[index];
  context.learnCell(cell);
  if (shape.kind !== "signal") return context.unit.layouts.of(shape).read(source, index);
  const resolve = context.unit.program.stepMode.indirections ? "rz_signal_resolve" : "RZ_SIGNAL";
  return fromWord(`${resolve}(${source})->head`, repr);
}
