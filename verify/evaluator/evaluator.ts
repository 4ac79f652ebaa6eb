/** Runs tasks on a stack of its own: calls, forcing, and advancing `Later` values. */
import { constructed } from "../../src/resolve/primitives.js";
import type { Span } from "../../src/support/diagnostics/diagnostic.js";
import type { World } from "../../src/events/world.js";
import type { Expression, TypedProgram } from "../../src/types/typed.js";
import { evaluate, give, valuesStillUsed, type Frame, type Task } from "./control.js";
import { ExpressionRules } from "./expressions.js";
import { matchOrFail } from "./patterns.js";
import { Reactor } from "./reactor.js";
import { EMPTY_SCOPE } from "./scope.js";
import type { Step } from "./step.js";
import { asKind, Failure, TAGS, type Delayed, type Later, type Value } from "./values.js";

/** Above the million that the language promises, and low enough for Node's default heap. */
const MAX_CALL_DEPTH = 1_500_000;
const TASKS_BETWEEN_BREATHS = 1_000_000;
const CALL: Frame = { kind: "call" };

export class Evaluator {
  /** Whether a `Later` with an effect inside was wanted twice in one step. */
  repeatedEffect = false;
  /** Whether any `Later` was. */
  repeatedLater = false;

  private readonly stack: Frame[] = [];
  private depth = 0;
  private readonly program: TypedProgram;
  private readonly mainSpan: Span;
  private readonly shareLaters: boolean;
  private readonly reactor: Reactor;
  private readonly rules: ExpressionRules;

  constructor(program: TypedProgram, mainSpan: Span, world: World, shareLaters: boolean) {
    this.program = program;
    this.mainSpan = mainSpan;
    this.shareLaters = shareLaters;
    this.reactor = new Reactor(world, {
      advance: (later) => this.run({ kind: "advance", later }),
      apply: (callee, argument) => this.run({ kind: "apply", callee, args: [argument] }),
      roots: () => [...this.rules.globals.values(), ...this.stack.flatMap(valuesStillUsed)],
    });
    this.rules = new ExpressionRules(program, this.stack, this.reactor);
  }

  /** Initialises the top-level values, then evaluates `main`. */
  async runProgram(main: Expression): Promise<Value> {
    for (const { binder, value } of this.program.definitions) {
      if (value.kind === "lambda") continue;
      this.rules.globals.set(binder.id, await this.run(evaluate(value, EMPTY_SCOPE)));
    }
    return this.run(evaluate(main, EMPTY_SCOPE));
  }

  /** Runs a task to its value, above the frames that are there already. */
  private async run(first: Task): Promise<Value> {
    const base = this.stack.length;
    let task = first;
    for (;;) {
      task = this.runForAWhile(task, base);
      if (task.kind === "return" && this.stack.length === base) return task.value;
      if (task.kind === "await") task = give(await task.result);
      else await this.reactor.world.breathe();
    }
  }

  private runForAWhile(first: Task, base: number): Task {
    let task = first;
    for (let count = 0; count < TASKS_BETWEEN_BREATHS; count++) {
      switch (task.kind) {
        case "evaluate":
          task = this.rules.start(task.expression, task.scope);
          break;
        case "apply":
          task = this.apply(task.callee, task.args);
          break;
        case "force":
          task = this.force(task.delayed);
          break;
        case "advance":
          task = this.advance(task.later);
          break;
        case "await":
          return task;
        case "return": {
          const frame = this.stack.length > base ? this.stack.pop() : undefined;
          if (frame === undefined) return task;
          task = this.resume(frame, task.value);
        }
      }
    }
    return task;
  }

  private resume(frame: Frame, value: Value): Task {
    switch (frame.kind) {
      case "operands":
        return this.rules.resumeOperands(frame, value);
      case "let":
        return this.rules.resumeLet(frame, value);
      case "branch":
        return this.rules.resumeBranch(frame, value);
      case "guard":
        return this.rules.resumeGuard(frame, value);
      case "with":
        return this.rules.resumeWithLoop(frame, value);
      case "call":
        this.depth--;
        return give(value);
      case "applyTo":
        return this.apply(value, frame.args);
      case "passTo":
        return this.apply(frame.callee, [value]);
      case "forceAction":
        this.stack.push({ kind: "applyTo", args: [value] });
        return { kind: "force", delayed: frame.action };
      case "forceArgument":
        this.stack.push({ kind: "passTo", callee: value });
        return { kind: "force", delayed: frame.argument };
      case "advanceRight":
        this.stack.push({ kind: "buildSync", tag: TAGS.Both, earlier: [value] });
        return { kind: "advance", later: frame.right };
      case "buildSync":
        return give(
          this.rules.construct(constructed("Sync"), frame.tag, [...frame.earlier, value]),
        );
      case "advanced": {
        const hadEffect = this.reactor.effects > frame.effectsBefore;
        this.currentStep().advanced.set(frame.later, { result: value, hadEffect });
        return give(value);
      }
    }
  }

  private apply(callee: Value, newArgs: readonly Value[]): Task {
    const closure = asKind(callee, "closure");
    const args = closure.args.length === 0 ? newArgs : [...closure.args, ...newArgs];
    const { params, body } = closure.lambda;
    if (args.length < params.length) return give({ ...closure, args });
    if (args.length > params.length) {
      this.stack.push({ kind: "applyTo", args: args.slice(params.length) });
    }

    // A call with nothing left to do but return from the last one is a tail call.
    if (this.stack.at(-1) !== CALL) {
      if (++this.depth > MAX_CALL_DEPTH) throw new Failure(this.mainSpan, "stack overflow");
      this.stack.push(CALL);
    }
    const scope = params.reduce(
      (outer, param, index) => matchOrFail(param, args[index], outer),
      closure.scope,
    );
    return evaluate(body, scope);
  }

  private force(delayed: Delayed): Task {
    if (delayed.kind === "delay") return evaluate(delayed.body, delayed.scope);
    this.stack.push({ kind: "forceArgument", argument: delayed.argument });
    return { kind: "force", delayed: delayed.action };
  }

  private advance(later: Later): Task {
    const step = this.currentStep();
    switch (later.kind) {
      case "never":
        throw new Error("the evaluator advanced `never`");
      case "wait":
        return give(step.event.value);
      case "tail":
        return give(later.signal);
      case "watch":
        return give(asKind(later.signal.head, "data").fields[0]);
      case "laterapp":
      case "sync": {
        const earlier = step.advanced.get(later);
        if (earlier !== undefined) this.repeatedLater = true;
        if (earlier?.hadEffect) this.repeatedEffect = true;
        if (earlier !== undefined && this.shareLaters) return give(earlier.result);
        this.stack.push({ kind: "advanced", later, effectsBefore: this.reactor.effects });
        if (later.kind === "sync") return this.advanceSync(later.left, later.right, step);
        this.stack.push({ kind: "forceAction", action: later.action });
        return { kind: "advance", later: later.source };
      }
    }
  }

  private advanceSync(left: Later, right: Later, step: Step): Task {
    if (!step.ticked(left)) {
      this.stack.push({ kind: "buildSync", tag: TAGS.Right, earlier: [] });
      return { kind: "advance", later: right };
    }
    if (step.ticked(right)) this.stack.push({ kind: "advanceRight", right });
    else this.stack.push({ kind: "buildSync", tag: TAGS.Left, earlier: [] });
    return { kind: "advance", later: left };
  }

  private currentStep(): Step {
    const { step } = this.reactor;
    if (step === undefined) throw new Error("the evaluator advanced a value outside a step");
    return step;
  }
}
