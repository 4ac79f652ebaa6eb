/**
 * Copies a function with new names, and on the way inlines calls, folds constants and skips what
 * is known: a test of a known constructor, a read of a known field, a call of a known closure.
 * The three share one walk because each makes work for the others.
 */
import type { Place } from "../../support/diagnostics/diagnostic.js";
import { Builder, jump, ownedFunction } from "../../ir/build.js";
import { surveyOf } from "../../ir/analysis/call-graph.js";
import type {
  Atom,
  Block,
  Expr,
  IrFunction,
  Join,
  Label,
  Let,
  Terminator,
  Variable,
} from "../../ir/ir.js";
import { type Jump, labelsIn } from "../../ir/analysis/labels.js";
import { addNotes, calledFrom, type Caller } from "../../ir/notes.js";
import { mapEndAtoms, mapExprAtoms } from "../../ir/rewrite.js";
import { knownClosure } from "../known-values.js";
import type { Switches } from "../switches.js";
import { simplifyBranch } from "./branches.js";
import { Facts } from "./facts.js";
import { CALL_SIZE, type Library } from "./library.js";
import { simplifyValue } from "./values.js";

/** Where values go: out of the function, or on to more code. */
type Exit = "return" | ((values: readonly Atom[]) => Terminator);

/** One copy of one function's body. */
interface Scope {
  readonly atoms: Map<Atom, Atom>;
  readonly labels: Map<Label, (args: readonly Atom[], from: Place) => Terminator>;
  readonly jumps: ReadonlyMap<Label, readonly Jump[]>;
  /** The labels whose code is moved to their one jump, which therefore must not be copied. */
  readonly moved: Set<Label>;
  readonly results: IrFunction["results"];
  readonly exit: Exit;
  /** How many inlined calls it is inside. */
  readonly depth: number;
  /** The user's call that it was inlined for. */
  readonly caller: Caller | undefined;
}

/** A result to go on with, or the end of a path that has none. */
type Outcome = readonly Atom[] | Terminator;

type Invocation = Expr & { kind: "call" | "apply" };

const MAX_INLINE_DEPTH = 12;
/** How many instructions inlining may add to one function. */
const MAX_GROWTH = 2500;
/** Code is moved into a branch only this deep, so that a long run of tests stays flat. */
const MAX_NESTING = 48;

function hasEnded(outcome: Outcome): outcome is Terminator {
  return "kind" in outcome;
}

class Simplifier {
  private readonly out = new Builder();
  private readonly facts = new Facts();
  private nesting = 0;
  private growth = 0;

  constructor(
    private readonly fn: IrFunction,
    private readonly library: Library,
    private readonly switches: Switches,
  ) {}

  run(): IrFunction {
    const params = this.fn.params.map((param) => this.out.copyOf(param));
    const body = this.nested(() => this.body(this.fn, params, "return", 0));
    return ownedFunction({ ...this.fn, params }, body);
  }

  private body(
    fn: IrFunction,
    args: readonly Atom[],
    exit: Exit,
    depth: number,
    caller?: Caller,
  ): Terminator {
    const { jumps } = labelsIn(fn);
    const scope: Scope = {
      atoms: new Map(),
      labels: new Map(),
      jumps,
      moved: new Set(),
      results: fn.results,
      exit,
      depth,
      caller,
    };
    this.assign(scope, fn.params, args, true);
    return this.from(fn.body, 0, scope);
  }

  private assign(
    scope: Scope,
    variables: readonly Variable[],
    values: readonly Atom[],
    areParameters = false,
  ): void {
    variables.forEach((variable, index) => {
      scope.atoms.set(variable, values[index]);
      addNotes(values[index], variable, areParameters);
    });
  }

  private placeIn({ caller }: Scope, place: Place): Place {
    if (caller === undefined || this.library.callerAt(place) !== undefined) return place;
    return calledFrom(place, caller);
  }

  private nested(build: () => Terminator): Block {
    this.nesting++;
    const block = this.facts.onPath(() => this.out.block(build));
    this.nesting--;
    return block;
  }

  /** Copies a block from one of its instructions on. */
  private from(block: Block, start: number, scope: Scope): Terminator {
    for (let index = start; index < block.instructions.length; index++) {
      const instruction = block.instructions[index];
      if (instruction.kind !== "let" && instruction.kind !== "join") {
        throw new Error("counts come later");
      }
      if (instruction.kind === "join" && this.movesToItsJumps(block, index, instruction, scope)) {
        scope.labels.set(instruction.label, (args) => {
          this.assign(scope, instruction.label.params, args);
          return this.from(block, index + 1, scope);
        });
        return this.from(instruction.body, 0, scope);
      }
      const outcome =
        instruction.kind === "let"
          ? this.binding(instruction, scope)
          : this.join(instruction, scope);
      if (hasEnded(outcome)) return outcome;
      this.assign(
        scope,
        instruction.kind === "let" ? instruction.targets : instruction.label.params,
        outcome,
      );
    }
    return this.terminator(block.end, scope);
  }

  /** Whether what follows a join point is copied to each jump: it is trivial, or there is one. */
  private movesToItsJumps(
    { instructions, end }: Block,
    index: number,
    join: Join,
    scope: Scope,
  ): boolean {
    if (index === instructions.length - 1) {
      if (end.kind === "return" || end.kind === "fail") return true;
      if (end.kind === "jump" && !scope.moved.has(end.label)) return true;
    }
    const isStraight = join.body.end.kind === "jump";
    if (scope.jumps.get(join.label)?.length !== 1 || isStraight || this.nesting >= MAX_NESTING) {
      return false;
    }
    scope.moved.add(join.label);
    return true;
  }

  private join({ label, body, place }: Join, scope: Scope): Outcome {
    return this.joined(label.params, place, (exit) => {
      scope.labels.set(label, exit);
      return this.from(body, 0, scope);
    });
  }

  /** Runs `build` under a new join point, unless the code is straight or never ends. */
  private joined(
    like: readonly Variable[],
    place: Place,
    build: (exit: (values: readonly Atom[]) => Terminator) => Terminator,
  ): Outcome {
    const label = this.out.label(like.map((variable) => this.out.copyOf(variable)));
    let jumps = 0;
    const body = this.nested(() =>
      build((values) => {
        jumps++;
        return jump(label, values, place);
      }),
    );
    if (jumps === 0) return this.out.splice(body);
    if (jumps === 1 && body.end.kind === "jump" && body.end.label === label) {
      this.out.splice(body);
      return body.end.args;
    }
    this.out.emit({ kind: "join", label, body, place });
    return label.params;
  }

  private binding({ targets, value, place: written }: Let, scope: Scope): Outcome {
    const place = this.placeIn(scope, written);
    const renamed = mapExprAtoms(value, (atom) => scope.atoms.get(atom) ?? atom);
    if (renamed.kind === "call" || renamed.kind === "apply") {
      return this.invoke(renamed, targets, place, scope);
    }
    return [this.value(targets[0], renamed, place)];
  }

  private value(like: Variable, value: Expr, place: Place): Atom {
    const { out, facts, library, switches } = this;
    return simplifyValue({ out, facts, library, switches }, like, value, place);
  }

  /** Turns the call of a known closure into a direct call, or into a larger closure. */
  private resolve(
    invocation: Invocation,
    place: Place,
    scope: Scope,
  ): Invocation | { done: Outcome } {
    if (invocation.kind === "call" || !this.switches.has("known-case")) return invocation;
    const closure = knownClosure(invocation.closure, this.facts.definitions);
    if (!closure) return invocation;
    const { callee } = closure;
    const args = [...closure.args, ...invocation.args];
    const arity = this.library.get(callee).params.length;
    if (args.length === arity) return { kind: "call", callee, args };
    const like = this.out.variable("f", "ref");
    if (args.length < arity) {
      return { done: [this.value(like, { kind: "pap", callee, args }, place)] };
    }
    const first = this.invoke(
      { kind: "call", callee, args: args.slice(0, arity) },
      [like],
      place,
      scope,
    );
    if (hasEnded(first)) return { done: first };
    return this.resolve(
      { kind: "apply", closure: first[0], args: args.slice(arity) },
      place,
      scope,
    );
  }

  private toInline(invocation: Invocation, scope: Scope, isTail: boolean): IrFunction | undefined {
    const { library, fn } = this;
    if (invocation.kind !== "call" || !this.switches.has("inline")) return undefined;
    if (invocation.callee === fn.name || library.isMain(fn.name)) return undefined;
    if (scope.depth >= MAX_INLINE_DEPTH || this.growth > MAX_GROWTH) return undefined;
    const callee = library.get(invocation.callee);
    const site = { facts: this.facts, endsStep: isTail && library.advancers.has(fn.name) };
    if (!library.worthInlining(callee, fn, site)) return undefined;
    if (!library.payForInlining(callee)) return undefined;
    this.growth += surveyOf(callee).size - CALL_SIZE;
    return callee;
  }

  private invoke(
    original: Invocation,
    like: readonly Variable[],
    place: Place,
    scope: Scope,
  ): Outcome {
    const value = this.resolve(original, place, scope);
    if ("done" in value) return value.done;
    const callee = this.toInline(value, scope, false);
    if (callee) {
      return this.joined(like, place, (exit) =>
        this.body(callee, value.args, exit, scope.depth + 1, this.library.callerAt(place)),
      );
    }
    const targets = like.map((variable) => this.out.copyOf(variable));
    this.out.emit({ kind: "let", targets, value, place });
    return targets;
  }

  private leave(outcome: Outcome, place: Place, { exit }: Scope): Terminator {
    if (hasEnded(outcome)) return outcome;
    return exit === "return" ? { kind: "return", values: outcome, place } : exit(outcome);
  }

  private tailInvoke(original: Invocation, place: Place, scope: Scope): Terminator {
    const value = this.resolve(original, place, scope);
    if ("done" in value) return this.leave(value.done, place, scope);
    const callee = this.toInline(value, scope, scope.exit === "return");
    if (callee) {
      return this.body(
        callee,
        value.args,
        scope.exit,
        scope.depth + 1,
        this.library.callerAt(place),
      );
    }
    if (scope.exit === "return") {
      return value.kind === "call"
        ? { kind: "tailCall", callee: value.callee, args: value.args, place }
        : { kind: "tailApply", closure: value.closure, args: value.args, place };
    }
    const targets = scope.results.map((repr) => this.out.variable("result", repr));
    this.out.emit({ kind: "let", targets, value, place });
    return scope.exit(targets);
  }

  private terminator(original: Terminator, scope: Scope): Terminator {
    const end = mapEndAtoms(original, (atom) => scope.atoms.get(atom) ?? atom);
    const place = this.placeIn(scope, end.place);
    switch (end.kind) {
      case "return":
        return this.leave(end.values, place, scope);
      case "tailCall":
        return this.tailInvoke({ kind: "call", callee: end.callee, args: end.args }, place, scope);
      case "tailApply":
        return this.tailInvoke(
          { kind: "apply", closure: end.closure, args: end.args },
          place,
          scope,
        );
      case "jump":
        return scope.labels.get(end.label)!(end.args, place);
      case "loop": {
        const label = this.out.label(end.label.params.map((param) => this.out.copyOf(param)));
        this.assign(scope, end.label.params, label.params);
        scope.labels.set(end.label, (args, from) => jump(label, args, from));
        return { ...end, label, body: this.nested(() => this.from(end.body, 0, scope)) };
      }
      case "case":
      case "switch":
        return simplifyBranch(end, this.facts, this.switches, {
          here: (block) => this.from(block, 0, scope),
          nested: (block, assume) =>
            this.nested(() => {
              assume();
              return this.from(block, 0, scope);
            }),
        });
      case "fail":
        return end;
    }
  }
}

export function simplifyFunction(fn: IrFunction, library: Library, switches: Switches): IrFunction {
  return new Simplifier(fn, library, switches).run();
}

/** A copy that shares no variable with another function, as the passes over a program need. */
export function withFreshNames(fn: IrFunction, library: Library): IrFunction {
  return simplifyFunction(fn, library, new Set());
}
