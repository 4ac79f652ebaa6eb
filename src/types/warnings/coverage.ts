/**
 * Which values a list of patterns misses, and which of its patterns no value reaches. The values
 * are split by constructor, one column at a time (Maranget, "Warnings for pattern matching"), but
 * for all rows in one pass, so that the cost follows the size of the decision tree.
 */
import { append, type Chain, toArray } from "../../../grammar/chain.js";
import type { DataTypes } from "../../resolve/type.js";
import type { Span } from "../../support/diagnostics/diagnostic.js";
import {
  alternativesOf,
  ANYTHING,
  canMatch,
  type Head,
  missingHead,
  printExample,
  viewOf,
} from "./pattern-heads.js";
import type { Pattern } from "../typed.js";

export interface Coverage {
  /** A pattern, in source syntax, for values that no row matches. */
  readonly missing?: string;
  /** Positions in the list. */
  readonly unreachable: readonly number[];
}

interface Row {
  readonly position: number;
  /** Whether a value that fits may still go on to the rows below. */
  readonly isGuarded: boolean;
  /** The next column is at the end. */
  readonly columns: Chain<Pattern>;
  /** How many of the columns can fail to match. */
  readonly tests: number;
  /** False if another case shows at least as well whether this row is reached. */
  readonly isInQuestion: boolean;
}

/** The rows that can match the values whose constructors, in prefix order, begin with `path`. */
interface Case {
  readonly rows: readonly Row[];
  readonly path: Chain<Head>;
  /** False if another case shows at least as well whether a value is missed. */
  readonly mayMiss: boolean;
}

/** The question is NP-hard, so the work is bounded by these, in rows handled. */
const BASE_EFFORT = 200_000;
const EFFORT_PER_PATTERN = 2_000;

/**
 * Undefined if the patterns are too intricate to decide in reasonable time. Where a pattern with a
 * span in `trusted` stands, the value is taken to have one of the constructors that are written.
 * The patterns at the positions in `guarded` cover nothing.
 */
export function coverageOf(
  patterns: readonly Pattern[],
  dataTypes: DataTypes,
  trusted: ReadonlySet<Span> = new Set(),
  guarded: ReadonlySet<number> = new Set(),
): Coverage | undefined {
  const reached = new Set<number>();
  let missing: string | undefined;
  let effort = BASE_EFFORT + EFFORT_PER_PATTERN * patterns.length;
  const rows = patterns.flatMap((pattern, position) =>
    canMatch(pattern)
      ? extend(
          {
            position,
            isGuarded: guarded.has(position),
            columns: null,
            tests: 0,
            isInQuestion: true,
          },
          [pattern],
        )
      : [],
  );
  const cases: Case[] = [{ rows, path: null, mayMiss: true }];
  for (let next = cases.pop(); next !== undefined; next = cases.pop()) {
    effort -= next.rows.length;
    if (effort < 0) return undefined;
    if (!next.mayMiss && !next.rows.some((row) => row.isInQuestion)) continue;
    const first = next.rows.at(0);
    if (first === undefined) {
      missing ??= printExample(toArray(next.path));
    } else if (first.tests === 0) {
      reached.add(first.position);
      if (first.isGuarded) cases.push({ ...next, rows: next.rows.slice(1) });
    } else {
      const plain = { ...next, rows: next.rows.flatMap(rowPerAlternative) };
      for (const part of split(plain, dataTypes, trusted).reverse()) cases.push(part);
    }
  }
  return {
    missing,
    unreachable: [...patterns.keys()].filter((position) => !reached.has(position)),
  };
}

function isTest(pattern: Pattern): boolean {
  return pattern.kind !== "wildcard" && pattern.kind !== "bind";
}

function extend(row: Row, fields: readonly Pattern[], isInQuestion = row.isInQuestion): Row {
  let { columns, tests } = row;
  for (let index = fields.length - 1; index >= 0; index--) {
    columns = append(columns, fields[index]);
    if (isTest(fields[index])) tests++;
  }
  return { ...row, columns, tests, isInQuestion };
}

/** Leaves no `|` at the top of the next column. */
function rowPerAlternative(row: Row): Row[] {
  if (row.columns?.last.kind !== "or") return [row];
  const rest = { ...row, columns: row.columns.before, tests: row.tests - 1 };
  return alternativesOf(row.columns.last)
    .filter(canMatch)
    .map((each) => extend(rest, [each]));
}

interface Branch {
  readonly head: Head;
  readonly rows: Row[];
  /** The last row in question that has this head. */
  lastIndex: number;
}

/**
 * If some head is absent from the column, the values with that head are the easiest to miss, and
 * the easiest for a row with a wildcard to reach. The other branches then ask only about their own.
 */
function split(
  { rows, path, mayMiss }: Case,
  dataTypes: DataTypes,
  trusted: ReadonlySet<Span>,
): Case[] {
  const column = rows.flatMap((row) => row.columns?.last ?? []);
  const splitsStrings = column.some((pattern) => pattern.kind === "string");
  const views = column.map((pattern) => viewOf(pattern, splitsStrings, dataTypes));
  const branches = new Map<string, Branch>();
  views.forEach((view, index) => {
    if (view === undefined) return;
    const branch = branches.get(view.head.key) ?? { head: view.head, rows: [], lastIndex: -1 };
    if (rows[index].isInQuestion) branch.lastIndex = index;
    branches.set(view.head.key, branch);
  });
  // The fields of a wildcard are copies of it, type and all, so only a test has the column's type.
  const test = column.find(isTest);
  const unwritten =
    test === undefined ? ANYTHING : missingHead(test.type, branches, splitsStrings, dataTypes);
  const absent = test !== undefined && trusted.has(test.span) ? undefined : unwritten;
  const isComplete = absent === undefined;
  const asked = [...branches.values()].filter((branch) => isComplete || branch.lastIndex >= 0);
  let open = asked;
  const others: Row[] = [];

  rows.forEach((row, index) => {
    const view = views[index];
    const tests = row.tests - (view === undefined ? 0 : 1);
    const rest = { ...row, columns: row.columns?.before ?? null, tests };
    if (view !== undefined) {
      const branch = branches.get(view.head.key);
      if (branch !== undefined && (isComplete || index <= branch.lastIndex)) {
        addRow(branch.rows, extend(rest, view.fields));
      }
      return;
    }
    addRow(others, rest);
    if (!isComplete) open = open.filter((branch) => branch.lastIndex > index);
    for (const branch of open) {
      const wildcards = new Array<Pattern>(branch.head.arity).fill(column[index]);
      addRow(branch.rows, extend(rest, wildcards, isComplete && row.isInQuestion));
    }
  });

  const cases = asked.map((branch) => ({
    rows: branch.rows,
    path: append(path, branch.head),
    mayMiss: mayMiss && isComplete,
  }));
  if (absent === undefined) return cases;
  const whole = new Array<Head>(absent.arity).fill(ANYTHING).reduce(append, append(path, absent));
  return [{ rows: others, path: whole, mayMiss }, ...cases];
}

/** Nothing gets past a row that has no test left and no guard. */
function addRow(rows: Row[], row: Row): void {
  const last = rows.at(-1);
  if (last?.tests !== 0 || last.isGuarded) rows.push(row);
}
