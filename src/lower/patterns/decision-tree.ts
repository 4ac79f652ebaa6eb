/**
 * The arms of a match as a decision tree, which looks at no part of the value twice. The next
 * test is always one that the first remaining arm needs. Equal subtrees are one object.
 */
import { isBuiltin } from "../../resolve/primitives.js";
import { memo } from "../../support/memo.js";
import type { Arm, Binder, Pattern, Type } from "../../types/typed.js";
import { patternBinders, subpatterns } from "../../types/walk.js";
import type { Layouts } from "../layouts.js";
import { nameFor } from "./bind.js";
import { type Test, testOf } from "./tests.js";

/** A part of the matched value. Arms that look at the same part share one of these. */
export class Occurrence {
  private readonly children = new Map<string, Occurrence>();
  readonly depth: number;
  name = "field";

  /** `source` says which part of which value it is, once that value has passed which test. */
  constructor(
    readonly type: Type,
    readonly source?: { readonly parent: Occurrence; readonly test: Test; readonly index: number },
  ) {
    this.depth = source ? source.parent.depth + 1 : 0;
  }

  part(test: Test, index: number): Occurrence {
    const pattern = test.parts[index];
    const key = `${outcomeOf(test)} ${index}`;
    const part = memo(
      this.children,
      key,
      () => new Occurrence(pattern.type, { parent: this, test, index }),
    );
    if (pattern.kind === "bind" && part.name === "field") part.name = nameFor(pattern, "field");
    return part;
  }
}

export interface Branch {
  readonly test: Test;
  readonly tree: Tree;
}

export type Tree =
  | { readonly kind: "arm"; readonly arm: number }
  | { readonly kind: "none" }
  /** The branches' tests are of one kind. There is no fallback if they cover the type. */
  | {
      readonly kind: "test";
      readonly occurrence: Occurrence;
      readonly branches: readonly Branch[];
      readonly fallback?: Tree;
    };

interface Demand {
  readonly occurrence: Occurrence;
  readonly test: Test;
  /** The innermost alternative of a `|` that it comes from. */
  readonly within?: Pattern;
}

/** What an arm still needs to know. */
interface Row {
  readonly arm: number;
  readonly demands: readonly Demand[];
}

/** Tests of one kind on one part are the same test if this is equal. */
function outcomeOf(test: Test): string {
  switch (test.kind) {
    case "only":
    case "either":
      return test.kind;
    case "constructor":
      return String(test.tag);
    case "int":
      return String(test.value);
    case "text":
      return String(test.parts.length);
    case "equal":
      return test.literal.kind === "float"
        ? String(test.literal.value)
        : JSON.stringify(test.literal);
  }
}

/** The names that a pattern binds, and where each finds its value. */
export function bindingsOf(
  layouts: Layouts,
  pattern: Pattern,
  at: Occurrence,
): [Binder, Occurrence][] {
  if (pattern.kind === "bind") return [[pattern.binder, at]];
  if (pattern.kind === "or") return [];
  const test = testOf(layouts, pattern);
  return (
    test?.parts.flatMap((part, index) => bindingsOf(layouts, part, at.part(test, index))) ?? []
  );
}

function choiceAt(row: Row, part: Occurrence): Demand | undefined {
  return row.demands.find(({ occurrence, test }) => occurrence === part && test.kind === "either");
}

function replaced({ arm, demands }: Row, old: Demand, others: readonly Demand[]): Row {
  return { arm, demands: demands.flatMap((each) => (each === old ? others : [each])) };
}

class OverBudget extends Error {}

class Planner {
  private readonly planned = new Map<string, Tree>();
  private readonly numbers = new Map<Occurrence | Pattern, number>();

  constructor(
    private readonly layouts: Layouts,
    private budget: number,
  ) {}

  demandsOf(pattern: Pattern, occurrence: Occurrence, within?: Pattern): Demand[] {
    const test = testOf(this.layouts, pattern);
    return test ? [{ occurrence, test, within }] : [];
  }

  plan(rows: readonly Row[]): Tree {
    if (rows.length === 0) return { kind: "none" };
    const { arm, demands } = rows[0];
    if (demands.length === 0) return memo(this.planned, String(arm), () => ({ kind: "arm", arm }));
    // An arm that needs nothing more hides those below it.
    const certain = rows.findIndex((row) => row.demands.length === 0);
    const open = certain < 0 ? rows : rows.slice(0, certain + 1);
    return memo(this.planned, open.map((row) => this.keyOf(row)).join(" "), () => this.test(open));
  }

  private keyOf({ arm, demands }: Row): string {
    const numberOf = (part: Occurrence | Pattern): number =>
      memo(this.numbers, part, () => this.numbers.size);
    const parts = demands.map(
      ({ occurrence, within }) => `${numberOf(occurrence)}/${within ? numberOf(within) : ""}`,
    );
    return `${arm}:${parts.join()}`;
  }

  private test(rows: readonly Row[]): Tree {
    if (--this.budget < 0) throw new OverBudget();
    const { occurrence, test: first } = rows[0].demands[0];
    if (rows.some((row) => choiceAt(row, occurrence))) {
      return this.plan(rows.flatMap((row) => this.chosen(row, occurrence)));
    }
    const groups = new Map<string, { test: Test; rows: Row[] }>();
    const undecided: Row[] = [];
    for (const row of rows) {
      const demand = row.demands.find((each) => each.occurrence === occurrence);
      if (demand?.test.kind === first.kind) {
        const { test } = demand;
        const group = memo(groups, outcomeOf(test), () => ({ test, rows: [...undecided] }));
        group.rows.push(this.passed(row, demand));
      } else {
        undecided.push(row);
        for (const group of groups.values()) group.rows.push(row);
      }
    }
    const branches = [...groups.values()].map(({ test, rows }) => ({
      test,
      tree: this.plan(rows),
    }));
    const covered = branches.length === this.countOutcomes(first, occurrence.type);
    return {
      kind: "test",
      occurrence,
      branches,
      fallback: covered ? undefined : this.plan(undecided),
    };
  }

  /** A row for each alternative at this part. Choices elsewhere wait, so that they do not multiply. */
  private chosen(row: Row, occurrence: Occurrence): Row[] {
    const choice = choiceAt(row, occurrence);
    if (!choice) return [row];
    this.budget -= choice.test.parts.length;
    if (this.budget < 0) throw new OverBudget();
    return choice.test.parts.map((part) =>
      replaced(row, choice, this.demandsOf(part, occurrence, part)),
    );
  }

  /** The row with a demand that is met replaced by those of its parts. */
  private passed(row: Row, met: Demand): Row {
    const { occurrence, test, within } = met;
    const inner = test.parts.flatMap((part, index) =>
      this.demandsOf(part, occurrence.part(test, index), within),
    );
    return replaced(row, met, inner);
  }

  private countOutcomes(test: Test, type: Type): number {
    if (test.kind === "only") return 1;
    if (test.kind === "text" || isBuiltin(type, "Bool")) return 2;
    return this.layouts.hasFamily(type) ? this.layouts.family(type).shapes.length : Infinity;
  }
}

function countTests(layouts: Layouts, pattern: Pattern): number {
  const parts: readonly Pattern[] = testOf(layouts, pattern)?.parts ?? [];
  return parts.reduce((sum, part) => sum + countTests(layouts, part), 1);
}

/** How many times larger than its patterns a tree may be. */
const MAX_GROWTH = 3;

/** A tree for a run of arms, or one arm whose pattern is tested part by part. */
export type Attempt = Tree | { readonly kind: "alone"; readonly arm: number };

/** Whether a name has several places, which a tree cannot say. */
function bindsInAlternatives(pattern: Pattern): boolean {
  if (pattern.kind === "or") return patternBinders(pattern).length > 0;
  return subpatterns(pattern).some(bindsInAlternatives);
}

/**
 * What to try, one after the other. A guard ends a run of arms, so that a value which it lets pass
 * has one place to go on from, and no arm is written twice.
 */
export function planMatch(layouts: Layouts, arms: readonly Arm[], root: Occurrence): Attempt[] {
  const attempts: Attempt[][] = [];
  let first = 0;
  const endRun = (end: number): void => {
    const patterns = arms.slice(first, end).map((arm) => arm.pattern);
    if (patterns.length > 0) attempts.push(planRun(layouts, patterns, root, first));
    first = end;
  };
  arms.forEach(({ pattern, guard }, arm) => {
    if (bindsInAlternatives(pattern)) {
      endRun(arm);
      attempts.push([{ kind: "alone", arm }]);
      first++;
    } else if (guard) {
      endRun(arm + 1);
    }
  });
  endRun(arms.length);
  return attempts.flat();
}

/**
 * Usually one tree, but a tree can be exponentially larger than its patterns, and then each half of
 * the arms gets its own.
 */
function planRun(
  layouts: Layouts,
  patterns: readonly Pattern[],
  root: Occurrence,
  firstArm: number,
): Attempt[] {
  const size = patterns.reduce((sum, pattern) => sum + countTests(layouts, pattern), 0);
  const planner = new Planner(layouts, MAX_GROWTH * size);
  try {
    const rows = patterns.map((pattern, index) => {
      return { arm: firstArm + index, demands: planner.demandsOf(pattern, root) };
    });
    return [planner.plan(rows)];
  } catch (error) {
    if (!(error instanceof OverBudget)) throw error;
    if (patterns.length === 1) return [{ kind: "alone", arm: firstArm }];
    const half = Math.floor(patterns.length / 2);
    return [
      ...planRun(layouts, patterns.slice(0, half), root, firstArm),
      ...planRun(layouts, patterns.slice(half), root, firstArm + half),
    ];
  }
}
