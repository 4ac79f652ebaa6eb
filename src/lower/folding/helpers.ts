/** Writing out the calls of functions in the monomorphic source, so that with-loops meet. */
import { isSealed } from "../../in-place/forms.js";
import type { Binder, Binding, Expression, Pattern, Type } from "../../types/typed.js";
import { children, mapBinders, mapChildren, mapSubpatterns } from "../../types/walk.js";
import { localId } from "../arrays/pointwise.js";
import type { Lambda } from "../lambdas.js";
import type { MonoProgram } from "../mono/monomorphise.js";

export type Form<Kind extends Expression["kind"]> = Expression & { kind: Kind };

/** What stands for each local in a copy, by its id. */
export type Given = Map<number, Expression>;

/** Sizes are in expressions, of which a with-loop counts as many, since it lowers to as much. */
const PART_SIZE = 40;
const MAX_HELPER_SIZE = 600;
/** A pass may add this much to a program, and as much again as the program has. */
const BASE_GROWTH = 2000;
/** Copies that are tried and dropped take time, so all copying ends at this many times the room. */
const EFFORT = 50;
/** How many calls deep a with-loop is looked for. */
export const MAX_DEPTH = 4;

export function sizeOf(expression: Expression): number {
  const own = expression.kind === "with" ? PART_SIZE * expression.parts.length : 1;
  return children(expression).reduce((size, child) => size + sizeOf(child), own);
}

export function isName(expression: Expression): expression is Form<"local" | "global"> {
  return expression.kind === "local" || expression.kind === "global";
}

export function useOf({ id, type, span }: Binder): Form<"local"> {
  return { kind: "local", id, typeArguments: [], type, span };
}

export function letIn(bindings: readonly Binding[], body: Expression): Expression {
  if (bindings.length === 0) return body;
  if (body.kind === "let") return { ...body, bindings: [...bindings, ...body.bindings] };
  return { kind: "let", bindings, body, type: body.type, span: body.span };
}

/** Evaluates it only for what it may do. */
export function discarding(value: Expression): Binding {
  const { type, span } = value;
  return { pattern: { kind: "wildcard", type, span }, value, recursive: false };
}

/** Like `mapChildren`, but gives the same expression if every child is the same. */
export function changeChildren(
  expression: Expression,
  change: (child: Expression) => Expression,
): Expression {
  let hasChanged = false;
  const changed = mapChildren(expression, (child) => {
    const next = change(child);
    hasChanged ||= next !== child;
    return next;
  });
  return hasChanged ? changed : expression;
}

function hasWithLoop(expression: Expression): boolean {
  return expression.kind === "with" || children(expression).some(hasWithLoop);
}

export class Helpers {
  /** The value of each name that a definition or a `let` binds. */
  private readonly values = new Map<number, Expression>();
  private room = BASE_GROWTH;
  private effortLeft: number;

  private constructor(readonly program: MonoProgram) {
    for (const definition of program.definitions) {
      if (isSealed(definition)) continue;
      this.values.set(definition.binder.id, definition.value);
      this.noteLocals(definition.value);
      this.room += sizeOf(definition.value);
    }
    this.effortLeft = EFFORT * this.room;
  }

  /** Rewrites each definition that the optimiser may change. */
  static rewrite(
    program: MonoProgram,
    rewriterFor: (helpers: Helpers) => (value: Expression) => Expression,
  ): MonoProgram {
    if (!program.definitions.some(({ value }) => hasWithLoop(value))) return program;
    const rewrite = rewriterFor(new Helpers(program));
    const definitions = program.definitions.map((definition) =>
      isSealed(definition) ? definition : { ...definition, value: rewrite(definition.value) },
    );
    return { ...program, definitions };
  }

  private noteLocals(expression: Expression): void {
    if (expression.kind === "let") expression.bindings.forEach((each) => this.note(each));
    children(expression).forEach((child) => this.noteLocals(child));
  }

  private note(binding: Binding): Binding {
    const { pattern, value } = binding;
    if (pattern.kind === "bind") this.values.set(pattern.binder.id, value);
    return binding;
  }

  /** What a name was bound to, through any other names; or else the expression itself. */
  valueOf(expression: Expression): Expression {
    const value = isName(expression) && this.values.get(expression.id);
    return value ? this.valueOf(value) : expression;
  }

  /** The function of a call that gives it all its arguments, if that can be written out. */
  private calledBy(expression: Expression): Lambda | undefined {
    if (expression.kind !== "apply" || !isName(expression.callee)) return undefined;
    const callee = this.valueOf(expression.callee);
    if (callee.kind !== "lambda" || callee.params.length !== expression.args.length) {
      return undefined;
    }
    const recurs = (each: Expression): boolean =>
      isName(each) ? this.valueOf(each) === callee : children(each).some(recurs);
    return this.isSpent || sizeOf(callee) > MAX_HELPER_SIZE || recurs(callee) ? undefined : callee;
  }

  get isSpent(): boolean {
    return this.room <= 0 || this.effortLeft <= 0;
  }

  /** Whether there is room for `after` in place of `before`. It takes that room. */
  affords(before: Expression, after: Expression): boolean {
    this.room -= Math.max(sizeOf(after) - sizeOf(before), 1);
    return this.room >= 0;
  }

  /** A name for the value, which is bound in `bindings` unless it is a name already. */
  named(value: Expression, name: string, bindings: Binding[]): Expression {
    if (isName(value)) return value;
    const { type, span } = value;
    const binder = this.newBinder(name, type, span);
    bindings.push(
      this.note({ pattern: { kind: "bind", binder, type, span }, value, recursive: false }),
    );
    return useOf(binder);
  }

  private newBinder(name: string, type: Type, span: Binder["span"]): Binder {
    return { id: this.program.newForeignId(), name, type, generics: [], span };
  }

  /** The call as its function's body, under `let`s for the arguments. */
  writtenOut(call: Expression): Expression | undefined {
    const callee = this.calledBy(call);
    if (!callee || call.kind !== "apply") return undefined;
    const bindings: Binding[] = [];
    const args = callee.params.map((param, index) =>
      this.named(call.args[index], param.kind === "bind" ? param.binder.name : "arg", bindings),
    );
    const given: Given = new Map();
    callee.params.forEach((param, index) => {
      const value = args[index];
      if (param.kind === "bind") given.set(param.binder.id, value);
      else bindings.push({ pattern: this.copyPattern(param, given), value, recursive: false });
    });
    return letIn(bindings, this.copy(callee.body, given));
  }

  /** The expression with each call written out that is given the local itself. */
  withUsesShown(expression: Expression, id: number, depth = 0): Expression {
    this.effortLeft--;
    const shown = changeChildren(expression, (child) => this.withUsesShown(child, id, depth));
    const isGiven = shown.kind === "apply" && shown.args.some((arg) => localId(arg) === id);
    const body = isGiven && depth < MAX_DEPTH ? this.writtenOut(shown) : undefined;
    return body ? this.withUsesShown(body, id, depth + 1) : shown;
  }

  /** `shape array`, as the built-in is written out. */
  shapeOf(array: Expression, type: Type): Expression {
    const { span } = array;
    const binder = this.newBinder("a", array.type, span);
    const callee: Expression = {
      kind: "lambda",
      params: [{ kind: "bind", binder, type: array.type, span }],
      body: { kind: "intrinsic", name: "shape", args: [useOf(binder)], type, span },
      type: { kind: "function", from: array.type, to: type },
      span,
    };
    return { kind: "apply", callee, args: [array], type, span };
  }

  private copyBinder(binder: Binder, given: Given): Binder {
    const copy = this.newBinder(binder.name, binder.type, binder.span);
    given.set(binder.id, useOf(copy));
    return copy;
  }

  private copyPattern(pattern: Pattern, given: Given): Pattern {
    if (pattern.kind !== "bind") {
      return mapSubpatterns(pattern, (each) => this.copyPattern(each, given));
    }
    const earlier = pattern.isRepeat && given.get(pattern.binder.id);
    if (earlier && isName(earlier)) {
      return { ...pattern, binder: { ...pattern.binder, id: earlier.id } };
    }
    return { ...pattern, binder: this.copyBinder(pattern.binder, given) };
  }

  /** A copy with binders of its own. */
  copy(expression: Expression, given: Given): Expression {
    this.effortLeft--;
    if (expression.kind === "local") return given.get(expression.id) ?? expression;
    const renamed = (pattern: Pattern): Pattern => this.copyPattern(pattern, given);
    const bound = mapBinders(expression, renamed, (binder) => this.copyBinder(binder, given));
    const copy = mapChildren(bound, (child) => this.copy(child, given));
    if (copy.kind === "let") copy.bindings.forEach((each) => this.note(each));
    return copy;
  }
}
