/**
 * What is known of a loop before it runs: what never changes in it, and the range of its counter.
 */
import { type Builder, intLiteral, sameAtom } from "../../ir/build.js";
import type { Atom, Block, Terminator, Variable } from "../../ir/ir.js";
import { memo } from "../../support/memo.js";
import type { PrimitiveName } from "../../ir/primitives.js";
import { definitionsIn, forEachNode, someNode } from "../../ir/walk.js";
import { type Definitions, definitionOf } from "../known-values.js";
import { type Loop, variablesBoundIn } from "./loop-exits.js";
import { type Operation, asOperation } from "../../ir/analysis/array-operations.js";

/** These cannot fail, so they may be computed before the loop. */
const ARITHMETIC = ["int_add", "int_sub", "int_mul"] as const;
const VECTOR_READS = ["vector_length", "vector_item"] as const;
export const TESTS = ["int_eq", "int_lt", "int_le", "int_below", "bool_and"] as const;

export interface Counter {
  readonly variable: Variable;
  /** What each round adds to it, or subtracts if it does not rise. */
  readonly step: Atom;
  readonly rises: boolean;
  readonly limit: Atom;
  /** Whether the round in which it equals the limit still runs. */
  readonly reachesLimit: boolean;
  /** The branch of the loop's first test that is a round. */
  readonly round: Block;
}

type Switch = Terminator & { kind: "switch" };

/** A test that holds while the loop goes on. */
interface Condition {
  readonly relation: "<" | "<=" | "!=";
  readonly left: Atom;
  readonly right: Atom;
}

function firstTest({ body }: Loop): Switch | undefined {
  return body.end.kind === "switch" && body.end.arms.length === 1 ? body.end : undefined;
}

export class LoopFacts {
  readonly definitions: Definitions;
  private readonly inside: ReadonlySet<Atom>;
  /** For each parameter, what each jump back gives it. */
  private readonly updates = new Map<Atom, Atom[]>();
  private readonly invariant = new Map<Atom, boolean>();

  constructor(readonly loop: Loop) {
    const { label, body } = loop;
    this.definitions = definitionsIn(body);
    this.inside = new Set([...label.params, ...variablesBoundIn(body)]);
    label.params.forEach((param) => this.updates.set(param, []));
    forEachNode(body, (node) => {
      if (node.kind !== "jump" || node.label !== label) return;
      label.params.forEach((param, index) => this.updates.get(param)!.push(node.args[index]));
    });
  }

  operationOf(atom: Atom, ...names: PrimitiveName[]): Operation | undefined {
    return asOperation(definitionOf(atom, this.definitions), ...names);
  }

  isInvariant(atom: Atom): boolean {
    if (!this.inside.has(atom)) return true;
    return memo(this.invariant, atom, () => {
      const updates = this.updates.get(atom);
      if (updates) return updates.every((update) => update === atom);
      if (definitionOf(atom, this.definitions)?.kind === "global") return true;
      const operation = this.operationOf(atom, ...ARITHMETIC, ...TESTS, ...VECTOR_READS);
      return operation?.args.every((arg) => this.isInvariant(arg)) ?? false;
    });
  }

  /** Whether it is `a * counter + b`, in wrapping arithmetic, for an invariant `a` and `b`. */
  isLinear(atom: Atom, counter: Variable, known = new Map<Atom, boolean>()): boolean {
    if (atom === counter || this.isInvariant(atom)) return true;
    return memo(known, atom, () => {
      const operation = this.operationOf(atom, ...ARITHMETIC);
      if (!operation?.args.every((arg) => this.isLinear(arg, counter, known))) return false;
      return operation.name !== "int_mul" || operation.args.some((arg) => this.isInvariant(arg));
    });
  }

  /**
   * Computes an invariant or linear value before the loop. `values` holds what is computed so far.
   */
  compute(out: Builder, atom: Atom, values: Map<Atom, Atom>): Atom {
    if (atom.kind !== "variable" || !this.inside.has(atom)) return atom;
    const { label, args, place } = this.loop;
    return memo(values, atom, () => {
      const value = this.definitions.get(atom);
      if (!value) return args[label.params.indexOf(atom)];
      if (value.kind !== "primitive") return out.bind(atom.name, atom.repr, value, place);
      const operands = value.args.map((arg) => this.compute(out, arg, values));
      return out.primitive(value.name, operands, place, atom.name);
    });
  }

  findCounter(): Counter | undefined {
    const test = firstTest(this.loop);
    if (!test) return undefined;
    const goesOn = (branch: Block): boolean =>
      someNode(branch, (node) => node.kind === "jump" && node.label === this.loop.label);
    // A round that went on before the test could take the counter past its limit.
    if (this.loop.body.instructions.some((each) => each.kind === "join" && goesOn(each.body))) {
      return undefined;
    }
    const [{ body: equal }] = test.arms;
    if (goesOn(equal) === goesOn(test.fallback)) return undefined;
    const round = goesOn(equal) ? equal : test.fallback;
    const condition = this.conditionOf(test, round === test.fallback);
    if (!condition) return undefined;
    const { left, right } = condition;
    return (
      this.counterIn(condition, left, right, round) ?? this.counterIn(condition, right, left, round)
    );
  }

  private conditionOf({ subject, arms }: Switch, goesOnIfOther: boolean): Condition | undefined {
    const test = this.operationOf(subject, "int_eq", "int_lt", "int_le");
    if (!test) {
      const right = intLiteral(arms[0].value);
      return goesOnIfOther ? { relation: "!=", left: subject, right } : undefined;
    }
    if (arms[0].value !== 0n && arms[0].value !== 1n) return undefined;
    const holds = goesOnIfOther === (arms[0].value === 0n);
    const [left, right] = test.args;
    if (test.name === "int_eq") return holds ? undefined : { relation: "!=", left, right };
    if (holds) return { relation: test.name === "int_lt" ? "<" : "<=", left, right };
    return { relation: test.name === "int_lt" ? "<=" : "<", left: right, right: left };
  }

  private stepOf(variable: Atom, update: Atom): Pick<Counter, "step" | "rises"> | undefined {
    const operation = this.operationOf(update, "int_add", "int_sub");
    if (!operation) return undefined;
    const rises = operation.name === "int_add";
    const isSwapped = rises && operation.args[1] === variable;
    const [base, step] = isSwapped ? operation.args.toReversed() : operation.args;
    return base === variable && this.isInvariant(step) ? { step, rises } : undefined;
  }

  private counterIn(
    condition: Condition,
    variable: Atom,
    limit: Atom,
    round: Block,
  ): Counter | undefined {
    const [first, ...others] = (this.updates.get(variable) ?? []).map((update) =>
      this.stepOf(variable, update),
    );
    if (variable.kind !== "variable" || !first || !this.isInvariant(limit)) return undefined;
    const { step, rises } = first;
    if (!others.every((other) => other?.rises === rises && sameAtom(other.step, step))) {
      return undefined;
    }
    const { relation, left } = condition;
    // A counter that is only compared for equality must not be able to step over its limit.
    const stops = relation === "!=" ? sameAtom(step, intLiteral(1)) : rises === (variable === left);
    return stops
      ? { variable, step, rises, limit, reachesLimit: relation === "<=", round }
      : undefined;
  }
}
