/** Warnings for effects that a program sets up, but that never take place. */
import type { Diagnostic, Span } from "../../support/diagnostics/diagnostic.js";
import { memo } from "../../support/memo.js";
import type { Environment, Scheme } from "../environment.js";
import { builtinName } from "../../resolve/primitives.js";
import {
  EFFECT,
  EVENT_LOOP,
  isSignalOrLater,
  MAY_WAIT,
  OUTPUT,
  Reach,
  type Traits,
  WAITS,
} from "./reach.js";
import type { Binding, Definition, Expression } from "../typed.js";
import { arityOf } from "../values.js";
import { children } from "../walk.js";

/** A chain of names and calls is followed this far, which bounds the stack. */
const MAX_STEPS = 50;

/** `main` is absent if the program has no `entry`, or is not all there. */
export function lostEffectWarnings(
  definitions: readonly Definition[],
  environment: Environment,
  main: Expression | undefined,
): Diagnostic[] {
  const finder = new LostEffects(definitions, environment);
  finder.checkUnusedBindings();
  if (main !== undefined) {
    finder.checkDiscarded(main);
    finder.checkLoopIsStarted(main);
  }
  return [...finder.warnings.values()];
}

/** The expression and all that is in it, in source order. */
function nodesOf(root: Expression): Expression[] {
  const nodes: Expression[] = [];
  const waiting = [root];
  for (let next = waiting.pop(); next !== undefined; next = waiting.pop()) {
    nodes.push(next);
    for (const child of children(next).toReversed()) waiting.push(child);
  }
  return nodes;
}

/** The few parts of a top-level value that a warning can start from. */
interface Outline {
  /** Of functions and signals that nothing uses. */
  readonly unused: readonly Binding[];
  /** The uses of globals, and the calls that are given a signal, in source order. */
  readonly links: readonly Expression[];
}

/** Kept, so that an editor does not walk the modules that an edit leaves alone. */
const outlines = new WeakMap<Expression, Outline>();

function outlineOf(root: Expression): Outline {
  return memo(outlines, root, () => {
    const nodes = nodesOf(root);
    const used = new Set(nodes.flatMap((node) => (node.kind === "local" ? node.id : [])));
    const isUnused = ({ pattern }: Binding): boolean =>
      pattern.kind === "wildcard" || (pattern.kind === "bind" && !used.has(pattern.binder.id));
    const unused = nodes
      .flatMap((node) => (node.kind === "let" ? node.bindings.filter(isUnused) : []))
      .filter(({ value: { type } }) => type.kind === "function" || isSignalOrLater(type));
    const takesSignal = (node: Expression): boolean =>
      node.kind === "apply" && node.args.some(({ type }) => isSignalOrLater(type));
    return { unused, links: nodes.filter((node) => node.kind === "global" || takesSignal(node)) };
  });
}

/** The expressions that can give this one's value. */
function resultsOf(expression: Expression): Expression[] {
  switch (expression.kind) {
    case "let":
      return resultsOf(expression.body);
    case "if":
      return [expression.whenTrue, expression.whenFalse].flatMap(resultsOf);
    case "match":
      return expression.arms.flatMap((arm) => resultsOf(arm.body));
    default:
      return [expression];
  }
}

class LostEffects {
  readonly warnings = new Map<Span, Diagnostic>();
  private readonly definitions: readonly Definition[];
  private readonly environment: Environment;
  private readonly schemes: ReadonlyMap<number, Scheme>;
  private readonly reach: Reach;
  private readonly globals: ReadonlyMap<number, Expression>;
  private readonly entered = new Set<Expression>();
  /** Of the locals that a `let` names, in the values that were entered. */
  private readonly locals = new Map<number, Expression>();
  private readonly useCounts = new Map<number, number>();
  private readonly acting = new Map<Expression, boolean>();
  private readonly discardedBodies = new Set<Expression>();

  constructor(definitions: readonly Definition[], environment: Environment) {
    this.definitions = definitions;
    this.environment = environment;
    this.schemes = new Map(environment.values.map(({ symbol, scheme }) => [symbol.id, scheme]));
    this.reach = new Reach(
      new Map(environment.values.map(({ symbol, traits }) => [symbol.id, traits])),
    );
    this.globals = new Map(definitions.map(({ binder, value }) => [binder.id, value]));
  }

  /** A top-level value must be entered before anything is asked about its parts. */
  private enter(root: Expression): Expression {
    if (this.entered.has(root)) return root;
    this.entered.add(root);
    this.reach.of(root);
    for (const node of nodesOf(root)) {
      if (node.kind === "local") this.useCounts.set(node.id, this.usesOf(node.id) + 1);
      for (const { pattern, value } of node.kind === "let" ? node.bindings : []) {
        if (pattern.kind === "bind") this.locals.set(pattern.binder.id, value);
      }
    }
    return root;
  }

  private valueNamed(id: number): Expression | undefined {
    const global = this.globals.get(id);
    return global ? this.enter(global) : this.locals.get(id);
  }

  /** A top-level value lives as long as the program, so no signal is lost there. */
  checkUnusedBindings(): void {
    for (const { binder, value } of this.definitions) {
      if (binder.name === "_" && this.schemes.has(binder.id)) {
        this.checkDiscarded(this.enter(value));
      }
    }
    const suspects = this.definitions.filter(({ value }) => outlineOf(value).unused.length > 0);
    const bindings = suspects.flatMap(({ value }) => outlineOf(this.enter(value)).unused);
    for (const { pattern, value } of bindings) {
      const isNamed = pattern.kind === "bind" && !pattern.binder.name.startsWith("_");
      if (!isNamed || this.has(value, EVENT_LOOP)) this.checkDiscarded(value);
      if (isSignalOrLater(value.type) && this.has(value, WAITS | MAY_WAIT) && this.acts(value)) {
        this.warn(
          pattern.span,
          "this signal has effects, but is dropped at once",
          "a signal is updated only while something refers to it; give it to an output, bind it at the top level, or use it after `start_event_loop ()`",
        );
      }
    }
  }

  /** Warns if a value that nothing uses is a function with effects that lacks arguments. */
  checkDiscarded(value: Expression): void {
    if (value.type.kind !== "function") return;
    const waiting = resultsOf(value);
    for (let result = waiting.pop(); result !== undefined; result = waiting.pop()) {
      const body = this.calledBody(result);
      if (body !== undefined && !this.discardedBodies.has(body)) {
        this.discardedBodies.add(body);
        for (const inner of resultsOf(body)) waiting.push(inner);
      }
      if (result.kind === "lambda" || arityOf(result, this.schemes) === 0) continue;
      const callee = result.kind === "apply" ? result.callee : result;
      if (!this.has(callee, EFFECT)) continue;
      const loss = this.has(callee, EVENT_LOOP)
        ? "the event loop is never started"
        : "it has no effect";
      const takesUnit = result.type.kind === "function" && builtinName(result.type.from) === "Unit";
      const hint = takesUnit ? "write `()` after it to call it" : "an argument is missing";
      this.warn(result.span, `this function is not called, so ${loss}`, hint);
    }
  }

  /** Warns at the first output that waits for events, if no code that runs can start the loop. */
  checkLoopIsStarted(main: Expression): void {
    const startsLoop = this.environment.values.some(
      ({ scheme, traits }) => scheme.arity === 0 && (traits & EVENT_LOOP) !== 0,
    );
    if (startsLoop || this.has(main, EVENT_LOOP)) return;
    const initialised = this.definitions.map(({ value }) => value);
    // Iterating a set reaches what is added on the way.
    const running = new Set([main, ...initialised.filter(({ kind }) => kind !== "lambda")]);
    for (const root of running) {
      for (const node of outlineOf(root).links) {
        const named = node.kind === "global" ? this.globals.get(node.id) : undefined;
        if (named !== undefined) running.add(named);
        if (node.kind === "apply") this.enter(root);
        if (!this.awaitsEvents(node)) continue;
        const message = "this waits for events, but the event loop is never started";
        return this.warn(node.span, message, "end `entry` with `start_event_loop ()`");
      }
    }
  }

  private awaitsEvents(node: Expression): boolean {
    if (node.kind !== "apply" || node.type.kind === "function") return false;
    const waits = node.args.some((arg) => isSignalOrLater(arg.type) && this.has(arg, WAITS));
    return waits && (this.has(node.callee, OUTPUT) || this.acts(node));
  }

  /** Whether a signal has effects when it is updated, or a function when it is called. */
  private acts(expression: Expression, steps = 0): boolean {
    const known = this.acting.get(expression);
    if (known !== undefined || steps > MAX_STEPS) return known ?? false;
    this.acting.set(expression, false);
    const acts = resultsOf(expression).some((result) => this.resultActs(result, steps + 1));
    this.acting.set(expression, acts);
    return acts;
  }

  private resultActs(result: Expression, steps: number): boolean {
    const acts = (part: Expression | undefined): boolean =>
      part !== undefined && this.acts(part, steps);
    const isFunction = result.type.kind === "function";
    if (result.kind === "delay") return acts(result.body);
    if (!isFunction && !isSignalOrLater(result.type)) return false;
    switch (result.kind) {
      case "lambda":
        return this.has(result.body, EFFECT);
      case "global":
        return arityOf(result, this.schemes) > 0 && this.has(result, EFFECT);
      case "local":
        // Another use may keep a signal.
        return (isFunction || this.usesOf(result.id) === 1) && acts(this.valueNamed(result.id));
      case "reactive":
        return result.form === "signal" ? acts(result.args[1]) : result.args.some(acts);
      case "apply": {
        const { callee, args } = result;
        const body = this.calledBody(result);
        if (acts(body) || (isFunction && body === undefined && acts(callee))) return true;
        return !this.has(callee, OUTPUT) && args.some(acts);
      }
      default:
        return false;
    }
  }

  /** If this gives one of the program's own functions just the arguments that it takes. */
  private calledBody(call: Expression): Expression | undefined {
    if (call.kind !== "apply" || !("id" in call.callee)) return undefined;
    const callee = this.valueNamed(call.callee.id);
    if (callee?.kind !== "lambda" || callee.params.length !== call.args.length) return undefined;
    return callee.body;
  }

  private has(expression: Expression, traits: Traits): boolean {
    return (this.reach.of(expression) & traits) !== 0;
  }

  private usesOf(id: number): number {
    return this.useCounts.get(id) ?? 0;
  }

  private warn(span: Span, message: string, hint: string): void {
    this.warnings.set(span, { severity: "warning", span, message, hint });
  }
}
