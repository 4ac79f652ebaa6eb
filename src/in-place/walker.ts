/**
 * Follows one function's body in the order it runs, for one description of its arguments. It is
 * used twice: to choose a cell for each constructor, and to prove that the choice holds.
 */
import { isBuiltin } from "../resolve/primitives.js";
import type { Expression } from "../types/typed.js";
import { across, either, match, repeat, way } from "./branches.js";
import { construct, element, intrinsic } from "./building.js";
import { apply, global, local, localFunction } from "./calls.js";
import { type Form, isKnownField } from "./forms.js";
import { Future, type Scope } from "./future.js";
import { refusal } from "./refusals.js";
import { substituted, union, UNIQUE, type Value } from "./values.js";
import { type Call, Ended, type Outcome, type Task, Walk } from "./walk.js";

export function walkFunction(task: Task, call: Call): Outcome {
  const walk = new Walk(task, call, valueOf);
  const { cells } = walk;
  const { code, args } = call;
  const { lambda } = code;
  const scope = new Map<number, Value>();
  for (const [id, type] of task.source.capturesOf(lambda)) {
    const value = cells.shared(type, "a local function shares what it captures");
    value.code = id === code.self?.id ? code : code.captured.get(id);
    scope.set(id, value);
  }
  lambda.params.forEach((pattern, index) => {
    const value = cells.fresh(pattern.type, args[index].sharing);
    value.code = args[index].code;
    cells.match(pattern, value, scope);
  });
  const result = walk.branch(lambda.body, scope, new Future()) ?? UNIQUE;
  return { result, storesShared: walk.storesShared };
}

function valueOf(walk: Walk, expression: Expression, scope: Scope, future: Future): Value {
  const { cells } = walk;
  const { type, span } = expression;
  switch (expression.kind) {
    case "literal":
      return cells.fresh(type);
    case "local":
      return local(walk, expression, scope);
    case "global":
      return global(walk, expression);
    case "lambda":
      return localFunction(walk, expression, scope);
    case "intrinsic":
      if (!isKnownField(expression)) {
        return intrinsic(walk, expression.name, expression, scope, future);
      }
      return cells.part(
        walk.value(expression.args[0], scope, future),
        expression.tag,
        expression.index,
        type,
      );
    case "apply":
      return apply(walk, expression, scope, future);
    case "construct":
      return construct(walk, expression, expression.fields, scope, future);
    case "pair":
      return construct(walk, expression, [expression.first, expression.second], scope, future);
    case "let":
      return bindAll(walk, expression, scope, future);
    case "if": {
      const { condition, whenTrue, whenFalse } = expression;
      const after = across(walk, expression, scope, future);
      walk.value(condition, scope, walk.before([whenTrue, whenFalse], scope, after));
      const ways = [whenTrue, whenFalse].map((each) => way(walk, each, scope, after));
      return either(walk, type, ways);
    }
    case "match":
      return match(walk, expression, scope, across(walk, expression, scope, future));
    case "binary":
      return binary(walk, expression, scope, future);
    case "unary":
      return walk.value(expression.operand, scope, future);
    case "loop":
      return repeat(walk, expression, scope, across(walk, expression, scope, future));
    case "next": {
      const loop = walk.loop!;
      const after = future.repeating(loop.round);
      walk.store(walk.all(expression.args, scope, after), after).forEach((sharing, index) => {
        loop.variables[index] = union(loop.variables[index], sharing);
      });
      loop.paths.push(cells.path);
      throw new Ended();
    }
    case "break":
      return walk.value(expression.value, scope, future);
    case "index":
      return element(
        walk,
        type,
        walk.all([expression.array, ...expression.indices], scope, future),
      );
    case "with":
      throw refusal("withLoop", span);
    case "delay":
    case "reactive":
      throw refusal("reactive", span);
    case "list":
      throw new Error("lists are constructors by now");
  }
}

function bindAll(walk: Walk, { bindings, body }: Form<"let">, outer: Scope, future: Future): Value {
  const scope = new Map(outer);
  bindings.forEach(({ pattern, value }, index) => {
    const binder = pattern.kind === "bind" ? pattern.binder : undefined;
    if (binder && value.kind === "lambda") {
      return walk.cells.match(pattern, localFunction(walk, value, scope, binder), scope);
    }
    const isBare = value.kind === "construct" && value.fields.length === 0;
    if (binder?.generics.length && !isBare) throw refusal("generic", value.span);
    const rest = [...bindings.slice(index + 1).map((each) => each.value), body];
    walk.cells.match(pattern, walk.value(value, scope, walk.before(rest, scope, future)), scope);
  });
  return walk.value(body, scope, future);
}

function binary(walk: Walk, binary: Form<"binary">, scope: Scope, future: Future): Value {
  const { operator, left, right, span } = binary;
  if (operator === "&&" || operator === "||") {
    const after = across(walk, binary, scope, future);
    walk.value(left, scope, walk.before([right], scope, after));
    return either(walk, binary.type, [way(walk, right, scope, after), () => UNIQUE]);
  }
  const type = substituted(binary.type, walk.call.code.types);
  if (operator === "+" && isBuiltin(type, "String")) throw refusal("concatenation", span);
  if (operator === "+" && type.kind === "variable") walk.task.noteAddition(type.id);
  const args = walk.all([left, right], scope, future);
  // Arithmetic is on numbers, whatever a generic type might otherwise stand for.
  if (!["+", "-", "*", "/"].includes(operator)) walk.cells.hand(args, future, true);
  return walk.cells.fresh(binary.type);
}
