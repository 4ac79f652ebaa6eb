/**
 * Walks definitions with stand-ins for their values, and notes each reference to a function or loop
 * with its arguments and the facts on the way. A lambda counts as part of the routine around it.
 */
import { CONS_TAG, isBuiltin } from "../resolve/primitives.js";
import type { DataTypes } from "../resolve/type.js";
import { memo } from "../support/memo.js";
import type { Binding, Definition, Expression, Literal, Pattern } from "../types/typed.js";
import { children, freeLocals } from "../types/walk.js";
import { all, ALWAYS, both, either, negation, TRUE, Unknowns } from "./facts.js";
import type { Formula, Origins, Path } from "./facts.js";
import { constant, times } from "./linear.js";
import { Bindings, testsConstant } from "./patterns.js";
import { addParameters, hasSize, parameterOf, type Reference, type Routine } from "./routines.js";
import { calculate, merged, originsOf, type Outcome, sizeOfCell, Value } from "./values.js";

type Form<Kind extends Expression["kind"]> = Expression & { readonly kind: Kind };

interface Context {
  readonly routine: Routine;
  readonly path: Path;
  readonly loop?: Routine;
}

const NO_ORIGINS: Origins = new Set();
const START: Path = { fact: TRUE };
/** Nothing is kept about a longer list literal. */
const MAX_KNOWN_ITEMS = 16;

function knowing(context: Context, fact: Formula): Context {
  return fact === TRUE ? context : { ...context, path: { fact, outer: context.path } };
}

function newRoutine(own: Omit<Routine, "measures" | "inherited">, around?: Routine): Routine {
  const measures = [...(around?.measures ?? [])];
  return { ...own, measures, inherited: measures.length };
}

/** `fun a -> fun b -> e` has two parameters. */
function unfolded(value: Expression): { params: Pattern[]; body: Expression } {
  const params: Pattern[] = [];
  let body = value;
  for (; body.kind === "lambda"; body = body.body) params.push(...body.params);
  return { params, body };
}

function functionRoutine(name: string, value: Expression, around?: Routine): Routine {
  const arity = value.kind === "lambda" ? value.params.length : 0;
  return newRoutine({ kind: "function", name, result: unfolded(value).body.type, arity }, around);
}

/** `(f a) b` is one call. */
function spine(expression: Expression): { callee: Expression; args: Expression[] } {
  const args: Expression[] = [];
  let callee = expression;
  for (; callee.kind === "apply"; callee = callee.callee) args.unshift(...callee.args);
  return { callee, args };
}

function isFormula(expression: Expression, depth = 4): boolean {
  if (depth < 0 || !["literal", "local", "binary", "unary", "if"].includes(expression.kind)) {
    return false;
  }
  return children(expression).every((part) => isFormula(part, depth - 1));
}

export class ReferenceFinder {
  readonly unknowns = new Unknowns();
  readonly references: Reference[] = [];
  private readonly bindings = new Bindings(this.unknowns);
  private readonly routines = new Map<number, Routine>();

  constructor(
    private readonly dataTypes: DataTypes,
    private readonly definitions: ReadonlyMap<number, Definition>,
  ) {}

  /** Walks functions that may refer to each other. References to any others are not noted. */
  walkGroup(group: readonly Definition[]): void {
    for (const { binder, value } of group) {
      this.routines.set(binder.id, functionRoutine(binder.name, value));
    }
    for (const { binder, value } of group) {
      this.walkFunction(value, { routine: this.routines.get(binder.id)!, path: START });
    }
  }

  private walkFunction(value: Expression, context: Context): void {
    const { params, body } = unfolded(value);
    const parameters = params.map((param, at) => parameterOf(param, `argument ${at + 1}`));
    const values = addParameters(context.routine, parameters, this.unknowns, this.dataTypes);
    this.walk(body, this.bindAll(params, values, context));
  }

  private bindAll(patterns: readonly Pattern[], values: Value[], context: Context): Context {
    const tests = patterns.map((pattern, at) => this.bindings.match(pattern, values[at]));
    return tests.reduce((inner, test) => knowing(inner, test.whenTrue), context);
  }

  private walk(expression: Expression, context: Context): Value {
    switch (expression.kind) {
      case "literal":
        return this.literal(expression.literal);
      case "local":
      case "global":
      case "apply":
        return this.walkCall(expression, context);
      case "lambda":
        this.walk(expression.body, this.bindToAnything(expression.params, context));
        return this.closure(expression, context);
      case "delay": {
        const own = { kind: "body", name: "delay", result: expression.type, arity: 0 } as const;
        this.walk(expression.body, { ...context, routine: newRoutine(own, context.routine) });
        return this.closure(expression, context);
      }
      case "construct":
        return this.cell(expression.tag, expression.fields, context);
      case "pair":
        return this.cell(0, [expression.first, expression.second], context);
      case "list":
        return this.list(expression.items, context);
      case "let": {
        const inner = expression.bindings.reduce((at, each) => this.bind(each, at), context);
        return this.walk(expression.body, inner);
      }
      case "if":
        return this.walkIf(expression, context);
      case "match":
        return this.walkMatch(expression, context);
      case "binary":
        return this.walkBinary(expression, context);
      case "unary": {
        const { origins, test, sum } = this.walk(expression.operand, context);
        const known =
          expression.operator === "!" ? { test: negation(test) } : { sum: times(sum, -1n) };
        return new Value(this.unknowns, origins, known);
      }
      case "loop":
        return this.walkLoop(expression, context);
      case "next": {
        const args = this.walkAll(expression.args, context);
        this.refer(context.loop!, args, expression, context);
        return this.computedFrom(args);
      }
      case "index": {
        const operands = this.walkAll(children(expression), context);
        return this.computedFrom(operands).placeInside(operands[0]);
      }
      case "with": {
        const indices = expression.parts.map((part) => part.index);
        this.walkAll(children(expression), this.bindToAnything(indices, context));
        return this.closure(expression, context);
      }
      default:
        return this.computedFrom(this.walkAll(children(expression), context));
    }
  }

  private walkAll(expressions: readonly Expression[], context: Context): Value[] {
    return expressions.map((expression) => this.walk(expression, context));
  }

  private computedFrom(values: readonly Value[]): Value {
    return new Value(this.unknowns, originsOf(values));
  }

  /** A value that may differ whenever anything in scope does. */
  private anything({ routine }: Context): Value {
    return this.computedFrom(routine.measures.map(({ value }) => value));
  }

  private bindToAnything(patterns: readonly Pattern[], context: Context): Context {
    const values = patterns.map(() => this.anything(context));
    return this.bindAll(patterns, values, context);
  }

  /** A value of which only the variables that it comes from are known. */
  private closure(expression: Expression, context: Context): Value {
    const valueOf = (id: number): Value => this.bindings.values.get(id) ?? this.anything(context);
    return this.computedFrom(freeLocals(expression).map(valueOf));
  }

  private literal(literal: Literal): Value {
    if (literal.kind === "int") {
      return new Value(this.unknowns, NO_ORIGINS, { sum: constant(BigInt(literal.digits)) });
    }
    if (literal.kind !== "bool") return this.computedFrom([]);
    return new Value(this.unknowns, NO_ORIGINS, {
      test: literal.value ? ALWAYS : negation(ALWAYS),
    });
  }

  private built(tag: number, fields: readonly Value[], sized: readonly Value[]): Value {
    const known = { tag: constant(BigInt(tag)), size: sizeOfCell(sized) };
    return new Value(this.unknowns, originsOf(fields), known).withFields(tag, fields);
  }

  private cell(tag: number, fields: readonly Expression[], context: Context): Value {
    const values = this.walkAll(fields, context);
    const sized = values.filter((_, at) => hasSize(fields[at].type));
    return this.built(tag, values, sized);
  }

  private list(items: readonly Expression[], context: Context): Value {
    const values = this.walkAll(items, context);
    if (values.length > MAX_KNOWN_ITEMS) return this.computedFrom(values);
    return values.reduceRight(
      (rest, item, at) =>
        this.built(CONS_TAG, [item, rest], hasSize(items[at].type) ? [item, rest] : [rest]),
      this.built(0, [], []),
    );
  }

  private routineOf(callee: Expression): Routine | undefined {
    const isName = callee.kind === "local" || callee.kind === "global";
    return isName ? this.routines.get(callee.id) : undefined;
  }

  private refer(to: Routine, args: Value[], { span }: Expression, context: Context): void {
    const { routine: from, path } = context;
    this.references.push({ from, to, args: args.length < to.arity ? undefined : args, path, span });
  }

  private walkCall(expression: Expression, context: Context): Value {
    const { callee, args } = spine(expression);
    const isName = callee.kind === "local" || callee.kind === "global";
    const named = isName ? this.named(callee, context) : this.walk(callee, context);
    const values = this.walkAll(args, context);
    const routine = this.routineOf(callee);
    if (routine) this.refer(routine, values, expression, context);
    if (args.length === 0) return named;
    return this.resultOf(callee, values, context) ?? this.computedFrom([named, ...values]);
  }

  /** Of a top-level function that is one small formula, such as a test with a name. */
  private resultOf(callee: Expression, args: Value[], context: Context): Value | undefined {
    const value = callee.kind === "global" ? this.definitions.get(callee.id)?.value : undefined;
    if (value?.kind !== "lambda" || value.params.length !== args.length) return undefined;
    if (!isFormula(value.body)) return undefined;
    return this.walk(value.body, this.bindAll(value.params, args, context));
  }

  private named({ kind, id }: Form<"local" | "global">, context: Context): Value {
    if (kind === "local") return this.bindings.values.get(id) ?? this.anything(context);
    return memo(this.bindings.values, id, () => {
      const value = this.definitions.get(id)?.value;
      const isConstant = value !== undefined && this.isArithmetic(value);
      return isConstant ? this.walk(value, context) : this.computedFrom([]);
    });
  }

  /** Whether it is `Int` arithmetic on literals and top-level values, a few of those deep. */
  private isArithmetic(expression: Expression, depth = 4): boolean {
    if (!isBuiltin(expression.type, "Int")) return false;
    if (expression.kind === "global") {
      const value = this.definitions.get(expression.id)?.value;
      return depth > 0 && value !== undefined && this.isArithmetic(value, depth - 1);
    }
    if (!["literal", "binary", "unary"].includes(expression.kind)) return false;
    return children(expression).every((operand) => this.isArithmetic(operand, depth));
  }

  /** A name for a function is a routine, so that its references count only where it is used. */
  private bind({ pattern, value }: Binding, context: Context): Context {
    const { callee, args } = spine(value);
    const target = this.routineOf(callee);
    const isPartial = target !== undefined && args.length < target.arity;
    if (pattern.kind !== "bind" || (value.kind !== "lambda" && !isPartial)) {
      return this.bindAll([pattern], [this.walk(value, context)], context);
    }
    const routine = functionRoutine(pattern.binder.name, value, context.routine);
    this.routines.set(pattern.binder.id, routine);
    if (isPartial) this.refer(target, this.walkAll(args, context), value, { ...context, routine });
    else this.walkFunction(value, { routine, path: context.path });
    this.bindings.values.set(pattern.binder.id, this.closure(value, context));
    return context;
  }

  private outcome(body: Expression, given: Formula, context: Context): Outcome {
    return { given, value: this.walk(body, knowing(context, given)) };
  }

  private chosenBy(deciders: readonly Value[], outcomes: readonly Outcome[]): Value {
    const origins = originsOf([...deciders, ...outcomes.map(({ value }) => value)]);
    return merged(this.unknowns, outcomes, origins);
  }

  private walkIf(expression: Form<"if">, context: Context): Value {
    const condition = this.walk(expression.condition, context);
    const yes = this.outcome(expression.whenTrue, condition.test.whenTrue, context);
    const no = this.outcome(expression.whenFalse, condition.test.whenFalse, context);
    return this.chosenBy([condition], [yes, no]);
  }

  private walkMatch({ subject, arms }: Form<"match">, context: Context): Value {
    const matched = this.walk(subject, context);
    const deciders = [matched];
    let passed = TRUE;
    const outcomes = arms.map(({ pattern, guard, body }) => {
      let test = this.bindings.match(pattern, matched);
      if (guard) {
        const condition = this.walk(guard, knowing(context, all(test.whenTrue, passed)));
        deciders.push(condition);
        test = both(test, condition.test);
      }
      const given = all(test.whenTrue, passed);
      if (guard || testsConstant(pattern)) passed = all(test.whenFalse, passed);
      return this.outcome(body, given, context);
    });
    return this.chosenBy(deciders, outcomes);
  }

  private walkBinary(expression: Form<"binary">, context: Context): Value {
    const { operator } = expression;
    const left = this.walk(expression.left, context);
    if (operator === "&&" || operator === "||") {
      const given = operator === "&&" ? left.test.whenTrue : left.test.whenFalse;
      const right = this.walk(expression.right, knowing(context, given));
      const test = (operator === "&&" ? both : either)(left.test, right.test);
      return new Value(this.unknowns, originsOf([left, right]), { test });
    }
    const right = this.walk(expression.right, context);
    if (!isBuiltin(expression.left.type, "Int")) return this.computedFrom([left, right]);
    return calculate(this.unknowns, operator, left, right);
  }

  private walkLoop(expression: Form<"loop">, context: Context): Value {
    const { variables, body, type } = expression;
    const own = { kind: "loop", name: "loop", result: type, arity: variables.length } as const;
    const loop = newRoutine(own, context.routine);
    const initial = variables.map((variable) => this.walk(variable.initial, context));
    this.refer(loop, initial, expression, context);
    const parameters = variables.map(({ binder }) => ({ ...binder, name: `\`${binder.name}\`` }));
    const values = addParameters(loop, parameters, this.unknowns, this.dataTypes);
    variables.forEach(({ binder }, at) => this.bindings.values.set(binder.id, values[at]));
    this.walk(body, { routine: loop, loop, path: context.path });
    return this.closure(expression, context);
  }
}
