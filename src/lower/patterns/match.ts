/** The code for a `match`, from its decision trees. */
import { builtinName } from "../../resolve/primitives.js";
import type { Span } from "../../support/diagnostics/diagnostic.js";
import { failure, jump } from "../../ir/build.js";
import type { Atom, Block, Label, Terminator } from "../../ir/ir.js";
import type { Arm, Binder, Expression } from "../../types/typed.js";
import { finish, valueOf } from "../expressions.js";
import type { Destination, Frame, Meaning } from "../unit.js";
import { bindParts } from "./bind.js";
import {
  type Attempt,
  type Branch,
  Occurrence,
  type Tree,
  bindingsOf,
  planMatch,
} from "./decision-tree.js";
import { placeJoins } from "./joins.js";
import { type Test, emitIsEqual, emitStringPart } from "./tests.js";

type Match = Expression & { kind: "match" };
type TestNode = Tree & { kind: "test" };

/** The parts that are in scope. The tail of a signal is held as the signal. */
type Known = Map<Occurrence, Atom>;

function isSignalTail({ source }: Occurrence): boolean {
  return source !== undefined && builtinName(source.parent.type) === "Signal" && source.index === 1;
}

/** The guard and the body of an arm whose names are bound. */
function finishArm(
  frame: Frame,
  { guard, body }: Arm,
  destination: Destination,
  otherwise: () => Terminator,
): Terminator {
  const taken = (): Terminator => finish(frame, body, destination);
  return guard
    ? frame.branch(valueOf(frame, guard, "test"), guard.span, taken, otherwise)
    : taken();
}

class TreeWriter {
  private readonly place: Span;
  private readonly joinsAt: ReadonlyMap<Tree, readonly Tree[]>;
  private readonly labels = new Map<Tree, Label>();

  constructor(
    private readonly frame: Frame,
    private readonly match: Match,
    private readonly destination: Destination,
    private readonly bindings: readonly (readonly [Binder, Occurrence][])[],
    root: Tree,
    private readonly noArm: () => Terminator,
  ) {
    this.place = match.span;
    this.joinsAt = placeJoins(root);
  }

  write(tree: Tree, known: Known): Terminator {
    const label = this.labels.get(tree);
    return label ? jump(label, [], this.place) : this.writeOut(tree, known, 0);
  }

  /** A shared subtree reads its own fields, so that the cells they are in live on to be reused. */
  private writeOut(tree: Tree, known: Known, joinsWritten: number): Terminator {
    if (tree.kind === "none") return this.noArm();
    if (tree.kind === "arm") return this.arm(tree.arm, known);
    const shared = this.joinsAt.get(tree)?.at(joinsWritten);
    if (!shared) return this.test(tree, known);
    const label = this.frame.label();
    this.labels.set(shared, label);
    this.frame.join(label, this.place, () => this.writeOut(tree, new Map(known), joinsWritten + 1));
    return this.writeOut(shared, known, 0);
  }

  private arm(arm: number, known: Known): Terminator {
    const { frame } = this;
    // An outer cell must die before an inner one, or the inner one is still shared at its reset.
    const outermostFirst = this.bindings[arm].toSorted(([, a], [, b]) => a.depth - b.depth);
    for (const [binder, occurrence] of outermostFirst) {
      const atom = this.atomAt(occurrence, known);
      const meaning: Meaning = isSignalTail(occurrence)
        ? { kind: "pendingTail", signal: atom, shape: frame.layouts.modal("tail", binder.type) }
        : atom;
      frame.declare(binder, meaning);
    }
    return finishArm(frame, this.match.arms[arm], this.destination, this.noArm);
  }

  private atomAt(occurrence: Occurrence, known: Known): Atom {
    if (!known.has(occurrence)) {
      const { parent, test, index } = occurrence.source!;
      const whole = this.atomAt(parent, known);
      if (test.kind !== "text") this.readFields(parent, test, known);
      else {
        known.set(
          occurrence,
          emitStringPart(this.frame, whole, index, this.place, occurrence.name),
        );
      }
    }
    return known.get(occurrence)!;
  }

  /** The parts of a string cost cells, so they are left to the paths that need them. */
  private readFields(occurrence: Occurrence, test: Test, known: Known): void {
    if (test.kind !== "only" && test.kind !== "constructor") return;
    const { frame } = this;
    const { type } = occurrence;
    const cell = this.atomAt(occurrence, known);
    const shape =
      builtinName(type) === "Signal"
        ? frame.layouts.signal(type)
        : frame.layouts.family(type).shapes[test.kind === "only" ? 0 : test.tag];
    test.parts.forEach((_, index) => {
      const part = occurrence.part(test, index);
      known.set(
        part,
        isSignalTail(part) ? cell : frame.project(cell, shape, index, this.place, part.name),
      );
    });
  }

  private branch({ occurrence }: TestNode, { test, tree }: Branch, outer: Known): Terminator {
    const known = new Map(outer);
    this.readFields(occurrence, test, known);
    return this.write(tree, known);
  }

  private test(node: TestNode, known: Known): Terminator {
    const { frame, place } = this;
    const { branches } = node;
    const subject = this.atomAt(node.occurrence, known);
    const taking = (branch?: Branch) => (): Terminator =>
      branch ? this.branch(node, branch, known) : this.write(node.fallback!, new Map(known));
    const block = (branch?: Branch): Block => frame.block(taking(branch));

    switch (branches[0].test.kind) {
      case "either":
        throw new Error("a tree has no choice left in it");
      case "only":
        return taking(branches[0])();
      case "constructor": {
        const family = frame.layouts.family(node.occurrence.type).shapes;
        const arms = branches.flatMap((branch) =>
          branch.test.kind === "constructor"
            ? { shape: family[branch.test.tag], body: block(branch) }
            : [],
        );
        return { kind: "case", subject, family, arms, fallback: node.fallback && block(), place };
      }
      case "int": {
        const arms = branches.flatMap((branch) =>
          branch.test.kind === "int" ? { value: branch.test.value, body: block(branch) } : [],
        );
        const fallback = node.fallback ? block() : arms.pop()!.body;
        return { kind: "switch", subject, arms, fallback, place };
      }
      case "text": {
        const size = frame.primitive("string_size", [subject], place, "size");
        const split = branches.find((branch) => branch.test.parts.length > 0);
        const empty = branches.find((branch) => branch.test.parts.length === 0);
        return frame.branch(size, place, taking(split), taking(empty));
      }
      case "equal":
        for (const branch of branches) {
          if (branch.test.kind !== "equal") continue;
          frame.exitIf(
            emitIsEqual(frame, subject, branch.test.literal, place),
            place,
            taking(branch),
          );
        }
        return taking()();
    }
  }
}

export function finishMatch(frame: Frame, match: Match, destination: Destination): Terminator {
  const { span } = match;
  const root = new Occurrence(match.subject.type);
  const subject = valueOf(frame, match.subject, "subject");
  const bindings = match.arms.map(({ pattern }) => bindingsOf(frame.layouts, pattern, root));
  const write = (attempt: Attempt, noArm: () => Terminator): Terminator => {
    if (attempt.kind === "alone") {
      const arm = match.arms[attempt.arm];
      bindParts(frame, arm.pattern, subject, noArm);
      return finishArm(frame, arm, destination, noArm);
    }
    const writer = new TreeWriter(frame, match, destination, bindings, attempt, noArm);
    return writer.write(attempt, new Map([[root, subject]]));
  };

  const attempts = planMatch(frame.layouts, match.arms, root);
  for (const each of attempts.slice(0, -1)) frame.guard(span, (proceed) => write(each, proceed));
  return write(attempts.at(-1)!, () => failure("no arm of this match fits the value", span));
}
