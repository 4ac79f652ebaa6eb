/** The terminators that leave a block: returns, tail calls, jumps and runtime errors. */
import { reprOf } from "../../src/ir/build.js";
import type { Atom, Label, Terminator, Variable } from "../../src/ir/ir.js";
import type { FunctionContext } from "./context.js";
import { application } from "./expressions.js";
import { C_TYPES, call, fromWord, placeFields, variableName } from "./syntax.js";

type TerminatorOf<Kind extends Terminator["kind"]> = Extract<Terminator, { kind: Kind }>;

/** Where a function's tail calls of itself go. */
export const START_LABEL = "again";

export function labelName(context: FunctionContext, label: Label): string {
  return `${context.loops.has(label) ? "loop" : "join"}${label.id}`;
}

/** All at once: a parameter that an argument reads is copied before it is overwritten. */
export function writeAssignments(
  context: FunctionContext,
  { params, borrowed }: Pick<Label, "params" | "borrowed">,
  args: readonly Atom[],
): void {
  const values = context.atoms.arguments(args, borrowed);
  const overwritten = new Set<Atom>();
  const assignments: string[] = [];
  params.forEach((param, index) => {
    if (args[index] === param) return;
    let value = values[index];
    if (overwritten.has(args[index])) {
      value = context.temporary("old");
      context.out.line(`${C_TYPES[param.repr]} ${value} = ${values[index]};`);
    }
    overwritten.add(param);
    assignments.push(`${variableName(param)} = ${value};`);
  });
  assignments.forEach((text) => context.out.line(text));
}

/** Every jump to a join is written before what follows it, which then knows what they share. */
function mergeTokenFacts({ tokens }: FunctionContext, param: Variable, arg: Atom): void {
  const given = (arg.kind === "variable" ? tokens.get(arg) : undefined) ?? { isFull: false };
  const before = tokens.get(param) ?? given;
  const shape = before.shape === given.shape ? given.shape : undefined;
  tokens.set(param, { shape, isFull: before.isFull && given.isFull });
}

export function writeJump(context: FunctionContext, { label, args }: TerminatorOf<"jump">): void {
  if (!context.loops.has(label)) {
    label.params.forEach((param, index) => {
      if (param.repr === "token") mergeTokenFacts(context, param, args[index]);
    });
  }
  writeAssignments(context, label, args);
  context.out.line(`goto ${labelName(context, label)};`);
}

export function writeReturn(context: FunctionContext, end: TerminatorOf<"return">): void {
  const values = context.atoms.arguments(end.values);
  const several = `(${context.self.resultType}){${values.join(", ")}}`;
  context.out.line(`return ${values.length === 1 ? values[0] : several};`);
}

export function writeTailCall(context: FunctionContext, end: TerminatorOf<"tailCall">): void {
  const { out, atoms, self } = context;
  const { callees } = context.unit;
  const callee = callees.get(end.callee);
  if (callee === self) {
    writeAssignments(context, self.fn, end.args);
    return out.line(`goto ${START_LABEL};`);
  }
  const form = callees.tailCalls.formOf(self.fn.name, end.callee);
  const direct = form === "inner" ? callee.bodyName : callee.name;
  const name = form === "pending" ? callees.postponer(callee) : direct;
  out.line(`return ${call(name, atoms.arguments(end.args, callee.fn.borrowed))};`);
}

export function writeTailApply(context: FunctionContext, end: TerminatorOf<"tailApply">): void {
  const { unit, self } = context;
  const bounces = unit.callees.tailCalls.recursThroughClosure(self.fn.name);
  if (bounces) unit.longestPendingApply = Math.max(unit.longestPendingApply, end.args.length);
  const result = application(context, bounces ? "rz_tail_apply" : "rz_apply", end);
  context.out.line(`return ${fromWord(result, self.fn.results[0])};`);
}

export function writeFail({ out, atoms }: FunctionContext, end: TerminatorOf<"fail">): void {
  for (const part of end.parts) {
    const repr = reprOf(part);
    out.line(`rz_fail_add_${repr === "ref" ? "string" : repr}(${atoms.read(part)});`);
  }
  out.line(`rz_fail(RZ_PLACE(${placeFields(end.place)}));`);
}
