/**
 * Takes the bounds checks out of an innermost counted loop. One test before the loop finds whether
 * they would all pass, and chooses a copy of the loop without them. Otherwise the loop runs as it
 * was written, so an error still comes in the round that causes it. The test also asks that the
 * arrays which the loop writes are unique, which lets `markUniqueCells` take that check out too.
 *
 * Both copies bind the same variables, so the simplifier must rename the result.
 */
import { Builder, intLiteral } from "../../ir/build.js";
import type { Atom, Block, IrFunction, Program } from "../../ir/ir.js";
import type { PrimitiveName } from "../../ir/primitives.js";
import { mapBranches, substitute, withJoinBody } from "../../ir/rewrite.js";
import { forEachNode, someNode } from "../../ir/walk.js";
import { Budget } from "../budget.js";
import { type Counter, LoopFacts, TESTS } from "./counted-loops.js";
import { type Exit, type Loop, attachExits, detachExits, leavingBlocks } from "./loop-exits.js";
import { isFailing, isOperation, rewriteUsersOf } from "../../ir/analysis/array-operations.js";

const TRUE = intLiteral(true);
const ONE = intLiteral(1);

/**
 * An index is linear in the counter, so it is in bounds throughout if it is at both ends, provided
 * that it cannot wrap around on the way. With these limits it moves by less than 2^62.
 */
const COUNTER_LIMIT = 2n ** 35n;
const SLOPE_LIMIT = 2n ** 25n;

/** The most nodes in a loop that is copied. */
const MAX_SIZE = 1500;

/** The conditions of the round's checks that one test before the loop can decide. */
function decidableChecks(
  facts: LoopFacts,
  { variable, round }: Counter,
  exits: readonly Exit[],
): Set<Atom> {
  const leadsToFailure = (block: Block): boolean => {
    const { end } = block;
    const exit = exits.find(({ label }) => end.kind === "jump" && end.label === label);
    return (exit ? leavingBlocks(exit.code) : [block]).every(isFailing);
  };
  const found = new Set<Atom>();
  const visit = (condition: Atom): void => {
    const test = facts.operationOf(condition, ...TESTS);
    if (test?.name === "bool_and") return test.args.forEach(visit);
    const isInRange =
      test?.name === "int_below" &&
      facts.isLinear(test.args[0], variable) &&
      facts.isInvariant(test.args[1]);
    if (isInRange || (test && facts.isInvariant(condition))) found.add(condition);
  };
  forEachNode(round, (node) => {
    if (node.kind !== "switch" || node.arms.length !== 1) return;
    const [{ value, body }] = node.arms;
    if (value === 0n && leadsToFailure(body)) visit(node.subject);
  });
  return found;
}

/** Writes the test before a loop. */
class Precondition {
  private holds: Atom = TRUE;
  private readonly invariants = new Map<Atom, Atom>();
  /** The values in the first round, in the last, and one count after the first. */
  private readonly first: Map<Atom, Atom>;
  private readonly last: Map<Atom, Atom>;
  private readonly second: Map<Atom, Atom>;

  constructor(
    private readonly out: Builder,
    private readonly facts: LoopFacts,
    { variable, step, rises, limit, reachesLimit }: Counter,
  ) {
    const start = this.before(variable);
    const bound = this.before(limit);
    const end = reachesLimit ? bound : this.op(rises ? "int_sub" : "int_add", bound, ONE);
    this.requireSmall(start, COUNTER_LIMIT);
    this.requireSmall(bound, COUNTER_LIMIT);
    this.require(this.op("int_below", this.before(step), intLiteral(COUNTER_LIMIT)));
    this.require(rises ? this.op("int_le", start, end) : this.op("int_le", end, start));
    this.first = new Map([[variable, start]]);
    this.last = new Map([[variable, end]]);
    this.second = new Map([[variable, this.op("int_add", start, ONE)]]);
  }

  private op(name: PrimitiveName, ...args: Atom[]): Atom {
    return this.out.primitive(name, args, this.facts.loop.place, "safe");
  }

  private before(atom: Atom): Atom {
    return this.facts.compute(this.out, atom, this.invariants);
  }

  require(condition: Atom): void {
    this.holds = this.op("bool_and", this.holds, condition);
  }

  private requireSmall(value: Atom, limit: bigint): void {
    this.require(
      this.op("int_below", this.op("int_add", value, intLiteral(limit)), intLiteral(2n * limit)),
    );
  }

  requireThroughout(check: Atom, counter: Atom): void {
    const { facts, out } = this;
    if (facts.isInvariant(check)) return this.require(this.before(check));
    this.require(facts.compute(out, check, this.first));
    this.require(facts.compute(out, check, this.last));
    const [index] = facts.operationOf(check, "int_below")!.args;
    const shift = facts.operationOf(index, "int_add", "int_sub");
    const hasUnitSlope =
      index === counter ||
      (shift?.args.includes(counter) && shift.args.some((arg) => facts.isInvariant(arg)));
    if (hasUnitSlope) return;
    const values = [this.second, this.first].map((round) => facts.compute(out, index, round));
    this.requireSmall(this.op("int_sub", ...values), SLOPE_LIMIT);
  }

  get condition(): Atom {
    return this.holds;
  }
}

function sizeOf(block: Block): number {
  let size = 0;
  forEachNode(block, () => size++);
  return size;
}

/** Gives nothing if no check of an index can be taken out. */
function versioned(
  loop: Loop,
  exits: readonly Exit[],
  out: Builder,
  budget: Budget,
): Block | undefined {
  const facts = new LoopFacts(loop);
  const counter = facts.findCounter();
  const checks = counter && decidableChecks(facts, counter, exits);
  if (!counter || !checks || sizeOf(loop.body) > MAX_SIZE) return undefined;
  if (![...checks].some((check) => facts.operationOf(check, "int_below"))) return undefined;
  if (!budget.spend("variant", sizeOf(loop.body))) return undefined;

  const { label, body, place } = loop;
  const isWritten = label.params.map((param) =>
    someNode(body, (node) => isOperation(node, "array_unique") && node.value.args[0] === param),
  );
  const withWritten = (name: PrimitiveName, args: readonly Atom[]): Atom[] =>
    args.map((arg, index) =>
      isWritten[index] ? out.primitive(name, [arg], place, label.params[index].name) : arg,
    );
  const unchecked = mapBranches(body.end, (branch) =>
    branch === counter.round
      ? substitute(branch, (atom) => (checks.has(atom) ? TRUE : atom))
      : branch,
  );
  return out.block(() => {
    const precondition = new Precondition(out, facts, counter);
    for (const check of checks) precondition.requireThroughout(check, counter.variable);
    const args = withWritten("array_own", loop.args);
    for (const array of args.filter((_, index) => isWritten[index])) {
      precondition.require(out.primitive("array_is_unique", [array], place, "unique"));
    }
    return out.branch(
      precondition.condition,
      place,
      () => ({
        ...loop,
        args: withWritten("array_unique", args),
        body: { ...body, end: unchecked },
      }),
      () => ({ ...loop, args }),
    );
  });
}

function versionIn(block: Block, out: Builder, budget: Budget): Block {
  const instructions = block.instructions.map((each) =>
    each.kind === "join" ? withJoinBody(each, versionIn(each.body, out, budget)) : each,
  );
  const { end } = block;
  if (end.kind === "loop" && someNode(end.body, (node) => isOperation(node, "int_below"))) {
    const { core, exits } = detachExits(end, out);
    const isInnermost = !someNode(core.body, (node) => node.kind === "loop");
    const both = isInnermost ? versioned(core, exits, out, budget) : undefined;
    if (both) {
      const after = exits.map(({ label, code }) => ({ label, code: versionIn(code, out, budget) }));
      const whole = attachExits(both, after);
      return { instructions: [...instructions, ...whole.instructions], end: whole.end };
    }
  }
  return { instructions, end: mapBranches(end, (branch) => versionIn(branch, out, budget)) };
}

export function versionLoops(program: Program, ceiling: number): Program {
  const budget = new Budget(program, ceiling);
  return rewriteUsersOf(program, ["int_below"], (fn: IrFunction) =>
    fn.lineage.isSealed ? fn.body : versionIn(fn.body, Builder.extending(fn), budget),
  );
}
