/** The rule for each form of expression. */
import { constructed } from "../../src/resolve/primitives.js";
import { DataTypes } from "../../src/resolve/type.js";
import type { Span } from "../../src/support/diagnostics/diagnostic.js";
import type { Definition, Expression, Type, TypedProgram } from "../../src/types/typed.js";
import { ARRAY_INTRINSICS, asArray, elementAt, type ArrayContext } from "./arrays.js";
import type { BranchFrame, Frame, LetFrame, OperandsFrame, StrictForm, Task } from "./control.js";
import { evaluate, give, type GuardFrame } from "./control.js";
import { callIntrinsic } from "./intrinsics.js";
import { applyBinary, applyUnary, literalValue } from "./operators.js";
import { match, matchOrFail } from "./patterns.js";
import type { Reactor } from "./reactor.js";
import { bind, builtinSite, capture, EMPTY_SCOPE, find, innermostLoop } from "./scope.js";
import type { LoopScope, Scope } from "./scope.js";
import { asBool, asDelayed, asInt, asKind, asLater, Failure, TAGS, UNIT } from "./values.js";
import type { Form, Value } from "./values.js";
import { WithLoopRun } from "./with-loops.js";

/** Gives its value at once, and so needs no frame. */
type Atom = Form<"literal" | "local" | "global">;

export class ExpressionRules {
  /** The top-level values that are initialised so far. */
  readonly globals = new Map<number, Value>();
  private readonly definitions: ReadonlyMap<number, Definition>;
  private readonly dataTypes: DataTypes;
  private readonly stack: Frame[];
  private readonly reactor: Reactor;

  constructor(program: TypedProgram, stack: Frame[], reactor: Reactor) {
    this.definitions = new Map(program.definitions.map((each) => [each.binder.id, each]));
    this.dataTypes = new DataTypes(program.dataTypes);
    this.stack = stack;
    this.reactor = reactor;
  }

  construct(type: Type, tag: number, fields: readonly Value[]): Value {
    return { kind: "data", type: known(this.dataTypes.of(type), "a data type"), tag, fields };
  }

  start(expression: Expression, scope: Scope): Task {
    switch (expression.kind) {
      case "literal":
      case "local":
      case "global":
        return give(this.atom(expression, scope));
      case "lambda":
        return give(closure(expression, capture(scope, expression)));
      case "delay":
        return give({ kind: "delay", body: expression.body, scope: capture(scope, expression) });
      case "let":
        return this.continueLet(expression, 0, scope);
      case "if":
        return this.branchOn(expression.condition, expression, scope);
      case "match":
        return this.branchOn(expression.subject, expression, scope);
      case "break":
        return evaluate(expression.value, scope);
      default: {
        if (expression.kind === "binary" && isShortCircuit(expression)) {
          return this.branchOn(expression.left, expression, scope);
        }
        const operands = operandsOf(expression);
        return this.continueOperands({ kind: "operands", expression, operands, values: [], scope });
      }
    }
  }

  resumeOperands(frame: OperandsFrame, value: Value): Task {
    frame.values.push(value);
    return this.continueOperands(frame);
  }

  resumeLet({ expression, index, scope }: LetFrame, value: Value): Task {
    const { pattern, recursive } = expression.bindings[index];
    if (recursive) {
      const self = asKind(value, "closure");
      self.scope = matchOrFail(pattern, self, self.scope);
    }
    return this.continueLet(expression, index + 1, matchOrFail(pattern, value, scope));
  }

  resumeBranch({ expression, scope }: BranchFrame, value: Value): Task {
    switch (expression.kind) {
      case "if":
        return evaluate(asBool(value) ? expression.whenTrue : expression.whenFalse, scope);
      case "binary": {
        const decided = asBool(value) === (expression.operator === "||");
        return decided ? give(value) : evaluate(expression.right, scope);
      }
      case "match":
        return this.tryArms(expression, 0, value, scope);
    }
  }

  resumeGuard({ expression, index, subject, scope, matched }: GuardFrame, value: Value): Task {
    if (asBool(value)) return evaluate(expression.arms[index].body, matched);
    return this.tryArms(expression, index + 1, subject, scope);
  }

  private tryArms(expression: Form<"match">, first: number, subject: Value, scope: Scope): Task {
    for (let index = first; index < expression.arms.length; index++) {
      const { pattern, guard, body } = expression.arms[index];
      const matched = match(pattern, subject, scope);
      if (matched === undefined) continue;
      if (guard === undefined) return evaluate(body, matched);
      this.stack.push({ kind: "guard", expression, index, subject, scope, matched });
      return evaluate(guard, matched);
    }
    throw new Failure(expression.span, "no arm of this match fits the value");
  }

  resumeWithLoop(run: WithLoopRun, value: Value): Task {
    const next = run.resume(value);
    if (next.done) return give(next.value);
    this.stack.push(run);
    return next.value;
  }

  private arrayContext(site: Span): ArrayContext {
    return { site, list: (items) => this.list(items) };
  }

  private atom(expression: Atom, scope: Scope): Value {
    switch (expression.kind) {
      case "literal":
        return literalValue(expression.literal);
      case "local":
        return known(find(scope, expression.id), "a variable");
      case "global":
        return this.global(expression, scope);
    }
  }

  private global({ id, span }: Form<"global">, scope: Scope): Value {
    const { value, symbol } = known(this.definitions.get(id), "a definition");
    if (value.kind !== "lambda") return known(this.globals.get(id), "an initialised value");
    if (symbol.home.origin !== "builtin") return closure(value, EMPTY_SCOPE);
    return closure(value, { kind: "function", site: builtinSite(scope) ?? span });
  }

  private continueLet(expression: Form<"let">, index: number, scope: Scope): Task {
    if (index === expression.bindings.length) return evaluate(expression.body, scope);
    this.stack.push({ kind: "let", expression, index, scope });
    return evaluate(expression.bindings[index].value, scope);
  }

  private branchOn(subject: Expression, expression: BranchFrame["expression"], scope: Scope): Task {
    const frame: BranchFrame = { kind: "branch", expression, scope };
    if (isAtom(subject)) return this.resumeBranch(frame, this.atom(subject, scope));
    this.stack.push(frame);
    return evaluate(subject, scope);
  }

  private continueOperands(frame: OperandsFrame): Task {
    const { expression, operands, values, scope } = frame;
    while (values.length < operands.length) {
      const operand = operands[values.length];
      if (!isAtom(operand)) {
        this.stack.push(frame);
        return evaluate(operand, scope);
      }
      values.push(this.atom(operand, scope));
    }
    return this.finish(expression, values, scope);
  }

  private finish(expression: StrictForm, values: readonly Value[], scope: Scope): Task {
    const [first, second] = values;
    switch (expression.kind) {
      case "apply":
        return { kind: "apply", callee: first, args: values.slice(1) };
      case "construct":
        return give(this.construct(expression.type, expression.tag, values));
      case "pair":
        return give({ kind: "pair", fields: [first, second] });
      case "list":
        return give(this.list(values));
      case "unary":
        return give(applyUnary(expression.operator, first));
      case "binary":
        return give(
          applyBinary(
            expression.operator,
            first,
            second,
            () => builtinSite(scope) ?? expression.span,
          ),
        );
      case "reactive":
        return give(this.reactive(expression, first, second));
      case "intrinsic": {
        const site = builtinSite(scope) ?? expression.span;
        const onArrays = ARRAY_INTRINSICS[expression.name];
        if (onArrays) return give(onArrays(values, this.arrayContext(site)));
        const result = callIntrinsic(expression.name, values, this.reactor, site);
        return result instanceof Promise ? { kind: "await", result } : give(result);
      }
      case "index":
        return give(elementAt(asArray(first), values.slice(1).map(asInt), expression.span));
      case "with": {
        const run = new WithLoopRun(expression, values, scope, this.arrayContext(expression.span));
        return this.resumeWithLoop(run, UNIT);
      }
      case "loop":
        return iterate({ kind: "loop", loop: expression, outer: scope }, values);
      case "next":
        return iterate(innermostLoop(scope), values);
    }
  }

  private list(items: readonly Value[]): Value {
    let list = this.construct(constructed("List"), TAGS.Nil, []);
    for (let index = items.length - 1; index >= 0; index--) {
      list = this.construct(constructed("List"), TAGS.Cons, [items[index], list]);
    }
    return list;
  }

  private reactive({ form }: Form<"reactive">, first: Value, second: Value): Value {
    switch (form) {
      case "signal":
        return this.reactor.makeSignal(first, asLater(second));
      case "never":
        return { kind: "never" };
      case "wait":
        return { kind: "wait", channel: asKind(first, "channel").channel };
      case "tail":
      case "watch":
        return { kind: form, signal: asKind(first, "signal") };
      case "sync":
        return { kind: "sync", left: asLater(first), right: asLater(second) };
      case "laterapp":
        return { kind: "laterapp", action: asDelayed(first), source: asLater(second) };
      case "ostar":
        return { kind: "ostar", action: asDelayed(first), argument: asDelayed(second) };
    }
  }
}

function operandsOf(expression: StrictForm): readonly Expression[] {
  switch (expression.kind) {
    case "apply":
      return [expression.callee, ...expression.args];
    case "construct":
      return expression.fields;
    case "pair":
      return [expression.first, expression.second];
    case "list":
      return expression.items;
    case "binary":
      return [expression.left, expression.right];
    case "unary":
      return [expression.operand];
    case "loop":
      return expression.variables.map((variable) => variable.initial);
    case "index":
      return [expression.array, ...expression.indices];
    case "with":
      return [...expression.parts.flatMap((part) => [part.lower, part.upper]), ...expression.args];
    case "reactive":
    case "intrinsic":
    case "next":
      return expression.args;
  }
}

function iterate(loopScope: LoopScope, values: readonly Value[]): Task {
  const { variables, body } = loopScope.loop;
  let scope: Scope = loopScope;
  variables.forEach(({ binder }, index) => {
    scope = bind(scope, binder.id, values[index]);
  });
  return evaluate(body, scope);
}

function closure(lambda: Form<"lambda">, scope: Scope): Value {
  return { kind: "closure", lambda, scope, args: [] };
}

function isAtom(expression: Expression): expression is Atom {
  const { kind } = expression;
  return kind === "literal" || kind === "local" || kind === "global";
}

function isShortCircuit({ operator }: Form<"binary">): boolean {
  return operator === "&&" || operator === "||";
}

function known<T>(found: T | undefined, what: string): T {
  if (found === undefined) throw new Error(`the evaluator cannot find ${what}`);
  return found;
}
