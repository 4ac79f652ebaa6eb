/**
 * Follows one function's body in the order it runs, for one description of its arguments. It is
 * used twice: to choose a cell for each constructor, and to prove that the choice holds.
 */
import { isBuiltin } from "../resolve/primitives.js";
import type { Span } from "../support/diagnostics/diagnostic.js";
import { mayHold } from "../types/holds.js";
import type { Binder, Expression, Type } from "../types/typed.js";
import { freeLocals } from "../types/walk.js";
import { type Argument, Cells } from "./cells.js";
import { type Form, isKnownField } from "./forms.js";
import { Future, type Scope } from "./future.js";
import { allocatesNothing, intrinsicBehind, itemsOf, onlyMatches } from "./intrinsics.js";
import { Refusal, refusal, sharedArray, unmarked } from "./refusals.js";
import type { Source } from "./source.js";
import type { Plan, UseFinder } from "./uses.js";
import {
  type Code,
  type Path,
  type Sharing,
  substituted,
  union,
  UNIQUE,
  type Value,
} from "./values.js";

/** The most parameters that a closure can name without cells, in constant-time mode. */
const MAX_CLOSURE_PARAMETERS = 5;

export interface Call {
  readonly code: Code;
  readonly args: readonly { readonly sharing: Sharing; readonly code?: Code }[];
}

export interface Outcome {
  readonly result: Sharing;
  /** Whether a shared value may have been put in a cell, which can hold it even once dropped. */
  readonly storesShared: boolean;
}

export interface Task {
  readonly source: Source;
  readonly uses: UseFinder;
  readonly plan: Plan;
  /** If present, the plan is being made, and this is told of each constructor that gets no cell. */
  readonly giveUp?: (constructor: Expression, why: Refusal) => void;
  readonly whyUnplanned?: (constructor: Expression) => Refusal | undefined;
  readonly mayBuild: boolean;
  readonly outcomeOf: (call: Call, span: Span) => Outcome;
  /** Told of each type variable whose values are added, since it must not stand for `String`. */
  readonly noteAddition: (variable: number) => void;
}

interface Loop {
  /** What another round reads from outside the loop. */
  readonly round: Future;
  readonly variables: Sharing[];
  /** The paths that have reached a `next`. */
  readonly paths: Path[];
}

/** Thrown on a path that gives no value: at a `next`, or a failure. */
class Ended extends Error {}

export class Walker {
  private readonly cells: Cells;
  private loop?: Loop;
  private storesShared = false;

  constructor(
    private readonly task: Task,
    private readonly call: Call,
  ) {
    this.cells = new Cells(task.source.dataTypes, call.code.types, call.code.lambda.span);
  }

  run(): Outcome {
    const { cells } = this;
    const { code, args } = this.call;
    const { lambda } = code;
    const scope = new Map<number, Value>();
    for (const [id, type] of this.task.source.capturesOf(lambda)) {
      const value = cells.shared(type, "a local function shares what it captures");
      value.code = id === code.self?.id ? code : code.captured.get(id);
      scope.set(id, value);
    }
    lambda.params.forEach((pattern, index) => {
      const value = cells.fresh(pattern.type, args[index].sharing);
      value.code = args[index].code;
      cells.match(pattern, value, scope);
    });
    const result = this.branch(lambda.body, scope, new Future()) ?? UNIQUE;
    return { result, storesShared: this.storesShared };
  }

  private before(expressions: readonly Expression[], scope: Scope, future: Future): Future {
    const uses = this.task.uses.ofAll(expressions);
    const after = future.after(uses, scope);
    return uses.repeats ? after.repeating(this.loop!.round) : after;
  }

  /** Evaluates from left to right. Each value waits for those after it. */
  private all(expressions: readonly Expression[], scope: Scope, future: Future): Argument[] {
    const args: Argument[] = [];
    expressions.forEach((expression, index) => {
      const waiting = future.reading(args.map(({ value, span }) => [value, span]));
      const after = this.before(expressions.slice(index + 1), scope, waiting);
      args.push({ value: this.value(expression, scope, after), span: expression.span });
    });
    return args;
  }

  /** Hands the values to something that keeps them. */
  private store(args: readonly Argument[], future: Future): readonly Sharing[] {
    const known = args.find(({ value }) => value.code);
    if (known) throw refusal("stored", known.span);
    const { sharings, keep } = this.cells.hand(args, future);
    keep();
    return sharings;
  }

  private storeInCell(args: readonly Argument[], future: Future): Sharing {
    const sharing = this.store(args, future).reduce(union);
    this.storesShared ||= sharing.size > 0;
    return sharing;
  }

  /** What is shared of the expression's value, unless it never gives one. */
  private branch(expression: Expression, scope: Scope, future: Future): Sharing | undefined {
    try {
      const value = this.value(expression, scope, future);
      return this.store([{ value, span: expression.span }], future)[0];
    } catch (error) {
      if (error instanceof Ended) return undefined;
      throw error;
    }
  }

  /** Each way starts from the path as it then is, and may leave changes for the ways after it. */
  private either(type: Type, ways: readonly (() => Sharing | undefined)[]): Value {
    const start = this.cells.path;
    const ends = ways.flatMap((way) => {
      this.cells.path = start;
      const sharing = way();
      return sharing ? [{ sharing, path: this.cells.path }] : [];
    });
    this.cells.path = start;
    if (ends.length === 0) throw new Ended();
    for (const { path } of ends) start.absorb(path);
    return this.cells.fresh(type, ends.map(({ sharing }) => sharing).reduce(union));
  }

  private way(expression: Expression, scope: Scope, future: Future): () => Sharing | undefined {
    return () => {
      this.cells.path = this.cells.path.copy();
      return this.branch(expression, scope, future);
    };
  }

  /** A cell that branching code reads, and a constructor after it takes, lives until they meet. */
  private across(expression: Expression, scope: Scope, future: Future): Future {
    const { reads } = new Future().after(this.task.uses.of(expression), scope);
    return future.keeping((cell) => cell.lineage.some((each) => reads.has(each)), expression.span);
  }

  private value(expression: Expression, scope: Scope, future: Future): Value {
    const { cells } = this;
    const { type, span } = expression;
    switch (expression.kind) {
      case "literal":
        return cells.fresh(type);
      case "local":
        return this.local(expression, scope);
      case "global":
        return this.global(expression);
      case "lambda":
        return this.function(expression, scope);
      case "intrinsic":
        if (!isKnownField(expression)) {
          return this.intrinsic(expression.name, expression, scope, future);
        }
        return cells.part(
          this.value(expression.args[0], scope, future),
          expression.tag,
          expression.index,
          type,
        );
      case "apply":
        return this.apply(expression, scope, future);
      case "construct":
        return this.construct(expression, expression.fields, scope, future);
      case "pair":
        return this.construct(expression, [expression.first, expression.second], scope, future);
      case "let":
        return this.let(expression, scope, future);
      case "if": {
        const { condition, whenTrue, whenFalse } = expression;
        const after = this.across(expression, scope, future);
        this.value(condition, scope, this.before([whenTrue, whenFalse], scope, after));
        const ways = [whenTrue, whenFalse].map((each) => this.way(each, scope, after));
        return this.either(type, ways);
      }
      case "match":
        return this.match(expression, scope, this.across(expression, scope, future));
      case "binary":
        return this.binary(expression, scope, future);
      case "unary":
        return this.value(expression.operand, scope, future);
      case "loop":
        return this.repeat(expression, scope, this.across(expression, scope, future));
      case "next": {
        const loop = this.loop!;
        const after = future.repeating(loop.round);
        this.store(this.all(expression.args, scope, after), after).forEach((sharing, index) => {
          loop.variables[index] = union(loop.variables[index], sharing);
        });
        loop.paths.push(cells.path);
        throw new Ended();
      }
      case "break":
        return this.value(expression.value, scope, future);
      case "index":
        return this.element(
          type,
          this.all([expression.array, ...expression.indices], scope, future),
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

  private local({ id, typeArguments, type }: Form<"local">, scope: Scope): Value {
    const value = scope.get(id)!;
    const { code } = value;
    if (typeArguments.length === 0) return value;
    const instance = this.cells.fresh(type);
    instance.holds = value.holds;
    instance.code = code && this.instantiate(code, code.self?.generics ?? [], typeArguments);
    return instance;
  }

  private instantiate(code: Code, generics: readonly number[], args: readonly Type[]): Code {
    const types = new Map(code.types);
    generics.forEach((id, index) => types.set(id, substituted(args[index], this.call.code.types)));
    return { ...code, types };
  }

  private global({ id, typeArguments, type, span }: Form<"global">): Value {
    const { source } = this.task;
    const definition = source.definition(id);
    const code = definition && source.codeOf(definition);
    const value = this.cells.shared(type, `\`${definition?.binder.name}\` is a top-level value`);
    if (code) {
      value.code = this.instantiate(code, definition.binder.generics, typeArguments);
    } else if (definition && mayHold(type, source.dataTypes, ({ kind }) => kind === "function")) {
      throw refusal("global", span);
    }
    return value;
  }

  private function(lambda: Form<"lambda">, scope: Scope, self?: Binder): Value {
    const free = freeLocals(lambda).filter((id) => id !== self?.id);
    const value = this.cells.fresh(lambda.type);
    value.holds = free.map((id) => scope.get(id)!);
    const captured = new Map<number, Code>();
    value.holds.forEach(({ code }, index) => code && captured.set(free[index], code));
    const isClosure = value.holds.some(({ code }) => code?.isClosure ?? true);
    const { definition, types } = this.call.code;
    value.code = { lambda, definition, types, self, captured, isClosure };
    return value;
  }

  private let({ bindings, body }: Form<"let">, outer: Scope, future: Future): Value {
    const scope = new Map(outer);
    bindings.forEach(({ pattern, value }, index) => {
      const binder = pattern.kind === "bind" ? pattern.binder : undefined;
      if (binder && value.kind === "lambda") {
        return this.cells.match(pattern, this.function(value, scope, binder), scope);
      }
      const isBare = value.kind === "construct" && value.fields.length === 0;
      if (binder?.generics.length && !isBare) throw refusal("generic", value.span);
      const rest = [...bindings.slice(index + 1).map((each) => each.value), body];
      this.cells.match(pattern, this.value(value, scope, this.before(rest, scope, future)), scope);
    });
    return this.value(body, scope, future);
  }

  private match({ subject, arms, type }: Form<"match">, outer: Scope, future: Future): Value {
    const { cells } = this;
    const value = this.value(subject, outer, future);
    const ways = arms.map(({ pattern, guard, body }, index) => () => {
      const start = cells.path;
      const scope = new Map(outer);
      cells.path = start.copy();
      cells.match(pattern, value, scope);
      if (guard) {
        const rest = arms.slice(index + 1).flatMap((arm) => [arm.guard ?? [], arm.body].flat());
        const after = this.before([body, ...rest, subject], scope, future);
        const kept = after.keeping(() => true, guard.span);
        if (!this.branch(guard, scope, kept)) return undefined;
        start.absorb(cells.path);
      }
      return this.branch(body, scope, future);
    });
    return this.either(type, ways);
  }

  private binary(binary: Form<"binary">, scope: Scope, future: Future): Value {
    const { operator, left, right, span } = binary;
    if (operator === "&&" || operator === "||") {
      const after = this.across(binary, scope, future);
      this.value(left, scope, this.before([right], scope, after));
      return this.either(binary.type, [this.way(right, scope, after), () => UNIQUE]);
    }
    const type = substituted(binary.type, this.call.code.types);
    if (operator === "+" && isBuiltin(type, "String")) throw refusal("concatenation", span);
    if (operator === "+" && type.kind === "variable") this.task.noteAddition(type.id);
    const args = this.all([left, right], scope, future);
    // Arithmetic is on numbers, whatever a generic type might otherwise stand for.
    if (!["+", "-", "*", "/"].includes(operator)) this.cells.hand(args, future, true);
    return this.cells.fresh(binary.type);
  }

  private repeat(loop: Form<"loop">, outer: Scope, future: Future): Value {
    const { cells } = this;
    const initials = loop.variables.map(({ initial }) => initial);
    const entered = future.after(this.task.uses.of(loop.body), outer);
    const variables = [...this.store(this.all(initials, outer, entered), entered)];
    const { reads } = new Future().after(this.task.uses.of(loop.body), outer);
    const firstSerial = cells.serial;
    const start = cells.path;
    const measure = (): number => {
      const outside = [...start.sharing].filter(([value]) => value.lineage[0].serial < firstSerial);
      const all = [...variables, ...outside.map(([, sharing]) => sharing)];
      return all.reduce((sum, { size }) => sum + size, 0);
    };
    const enclosing = this.loop;
    for (;;) {
      const before = measure();
      const round = new Future(reads, new Set(), cells.serial);
      const scope = new Map(outer);
      cells.path = start.copy();
      loop.variables.forEach(({ binder }, index) => {
        const value = cells.fresh(binder.type, variables[index]);
        value.name = binder.name;
        scope.set(binder.id, value);
      });
      const paths: Path[] = [];
      this.loop = { round, variables, paths };
      const result = this.branch(loop.body, scope, future);
      this.loop = enclosing;
      for (const path of paths) start.absorb(path);
      if (measure() > before) continue;
      if (!result) throw new Ended();
      start.absorb(cells.path);
      cells.path = start;
      return cells.fresh(loop.type, result);
    }
  }

  private requireMark(span: Span): void {
    if (!this.task.mayBuild) throw unmarked(this.call.code.definition.binder.name, span);
  }

  private construct(
    built: Form<"construct" | "pair">,
    fields: readonly Expression[],
    scope: Scope,
    future: Future,
  ): Value {
    const { cells, task } = this;
    const { type, span } = built;
    if (fields.length === 0) return cells.fresh(type);
    if (task.source.isUnbuilt(built)) {
      const pair = cells.fresh(type);
      pair.holds = this.all(fields, scope, future).map(({ value }) => value);
      pair.isUnbuilt = true;
      return pair;
    }
    const planned = task.giveUp ? undefined : task.plan.get(built);
    const own = { reads: new Map(), cells: new Set(planned ? [planned.id] : []), repeats: false };
    const args = this.all(fields, scope, future.after(own, scope));
    const sharing = this.storeInCell(args, future);
    this.requireMark(span);
    const name = task.source.nameOf(built);
    if (task.giveUp) {
      const chosen = cells.choose(fields.length, scope, future, name, span);
      if (chosen instanceof Refusal) {
        task.plan.delete(built);
        task.giveUp(built, chosen);
        return cells.fresh(type, sharing);
      }
      task.plan.set(built, { id: chosen, tag: cells.path.matched.get(scope.get(chosen)!)!.tag });
    }
    const id = task.plan.get(built)?.id;
    if (id === undefined) throw task.whyUnplanned?.(built) ?? refusal("limit", span);
    const cell = scope.get(id)!;
    const obstacle = cells.obstacle(cell, future, name, span);
    if (obstacle) throw obstacle;
    const taker = `${name} at line ${span.line}, column ${span.column}`;
    cells.path.spent.set(cell, `the cell of ${cell.title} went to ${taker}`);
    return cells.fresh(type, sharing);
  }

  /** The element stays in the array, so from here on both hold it. */
  private element(type: Type, [array]: readonly Argument[]): Value {
    const reason = `an element is read from ${array.value.title} on line ${array.span.line}`;
    const element = this.cells.shared(type, reason);
    this.cells.path.share(array.value, this.cells.path.sharingOf(element));
    return element;
  }

  private intrinsic(
    name: string,
    { args, type, span }: Form<"intrinsic" | "apply">,
    scope: Scope,
    future: Future,
  ): Value {
    const { cells } = this;
    if (name === "fail") throw new Ended();
    if (name === "array_get") {
      return this.element(type, this.all([args[0], ...itemsOf(args[1])], scope, future));
    }
    if (name === "array_set") {
      const all = this.all([args[0], ...itemsOf(args[1]), args[2]], scope, future);
      const [array, element] = [all[0], all.at(-1)!];
      const [sharing] = this.store([array], future.reading([[element.value, element.span]]));
      this.requireMark(span);
      const reason = sharing.get(array.value.key!);
      if (reason !== undefined) throw sharedArray(reason, span);
      return cells.fresh(type, union(sharing, this.storeInCell([element], future)));
    }
    if (name !== "shape" && !allocatesNothing(name)) throw refusal("intrinsic", span);
    this.all(args, scope, future);
    if (name !== "shape") return cells.shared(type, "a signal keeps its head");
    const shape = cells.fresh(type);
    shape.isUnbuilt = true;
    return shape;
  }

  private apply(apply: Form<"apply">, scope: Scope, future: Future): Value {
    const { cells } = this;
    const { callee, type, span } = apply;
    const definition =
      callee.kind === "global" ? this.task.source.definition(callee.id) : undefined;
    const intrinsic = definition && intrinsicBehind(definition, apply.args.length);
    if (intrinsic) return this.intrinsic(intrinsic, apply, scope, future);

    const [{ value: called }, ...args] = this.all([callee, ...apply.args], scope, future);
    const { code } = called;
    const arity = code?.lambda.params.length;
    const givesFunction = substituted(type, this.call.code.types).kind === "function";
    if (arity === undefined ? givesFunction : args.length < arity) throw refusal("partial", span);
    if (arity !== undefined && args.length > arity) throw refusal("surplus", span);
    for (const arg of args) {
      const given = arg.value.code;
      if (given?.isClosure) throw refusal("closure", arg.span);
      if (given && given.lambda.params.length > MAX_CLOSURE_PARAMETERS) {
        throw refusal("long", arg.span);
      }
      if (given && !code) throw refusal("stored", arg.span);
    }
    const isReader = cells.keyOf(type) === undefined;
    if (isReader && args[0].value.isUnbuilt && definition && onlyMatches(definition)) {
      return cells.fresh(type);
    }
    const captures = [...new Set(called.withHeld)].map((value) => ({ value, span }));
    const { sharings, keep } = cells.hand([...args, ...captures], future, isReader);
    const described = args.map(({ value }, at) => ({ sharing: sharings[at], code: value.code }));
    const { result, storesShared } = code
      ? this.task.outcomeOf({ code, args: described }, span)
      : { result: this.wholly(type, sharings), storesShared: false };
    this.storesShared ||= storesShared;
    if (storesShared || (!isReader && result.size > 0)) keep();
    return cells.fresh(type, result);
  }

  /** What a given function returns is as unique as all its arguments were. */
  private wholly(type: Type, args: readonly Sharing[]): Sharing {
    const reason = [...args.reduce(union).values()].at(0);
    const key = this.cells.keyOf(type);
    return reason === undefined || key === undefined ? UNIQUE : new Map([[key, reason]]);
  }
}
