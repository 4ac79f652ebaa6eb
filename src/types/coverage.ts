/**
 * Which values a list of patterns misses, and which of its patterns no value reaches. The values
 * are split by constructor, one column at a time (Maranget, "Warnings for pattern matching"), but
 * for all rows in one pass, so that the cost follows the size of the decision tree.
 */
import { append, type Chain, toArray } from "../../grammar/chain.js";
import {
  ANYTHING,
  type DataTypes,
  type Head,
  missingHead,
  printExample,
  type View,
  viewOf,
} from "./pattern-heads.js";
import type { Pattern } from "./typed.js";

export interface Coverage {
  /** A pattern, in source syntax, for values that no row matches. */
  readonly missing?: string;
  /** Positions in the list. */
  readonly unreachable: readonly number[];
}

interface Row {
  readonly position: number;
  /** The next column is at the end. */
  readonly columns: Chain<Pattern>;
  /** How many of the columns can fail to match. */
  readonly tests: number;
}

/** The rows that can match the values whose constructors, in prefix order, begin with `path`. */
interface Case {
  readonly rows: readonly Row[];
  readonly path: Chain<Head>;
}

/** The question is NP-hard, so the work is bounded by these, in rows handled. */
const BASE_EFFORT = 200_000;
const EFFORT_PER_PATTERN = 2_000;

/** Undefined if the patterns are too intricate to decide in reasonable time. */
export function coverageOf(
  patterns: readonly Pattern[],
  dataTypes: DataTypes,
): Coverage | undefined {
  const reached = new Set<number>();
  let missing: string | undefined;
  let effort = BASE_EFFORT + EFFORT_PER_PATTERN * patterns.length;
  const rows = patterns.map((pattern, position) =>
    extend({ position, columns: null, tests: 0 }, [pattern]),
  );
  const cases: Case[] = [{ rows, path: null }];
  for (let next = cases.pop(); next !== undefined; next = cases.pop()) {
    effort -= next.rows.length;
    if (effort < 0) return undefined;
    if (next.rows.length === 0) missing ??= printExample(toArray(next.path));
    else if (next.rows[0].tests === 0) reached.add(next.rows[0].position);
    else for (const part of split(next, dataTypes).reverse()) cases.push(part);
  }
  return {
    missing,
    unreachable: [...patterns.keys()].filter((position) => !reached.has(position)),
  };
}

function isTest(pattern: Pattern): boolean {
  return pattern.kind !== "wildcard" && pattern.kind !== "bind";
}

function extend(row: Row, fields: readonly Pattern[]): Row {
  return {
    position: row.position,
    columns: fields.reduceRight(append, row.columns),
    tests: row.tests + fields.filter(isTest).length,
  };
}

function split({ rows, path }: Case, dataTypes: DataTypes): Case[] {
  const column = rows.flatMap((row) => row.columns?.last ?? []);
  const splitsStrings = column.some((pattern) => pattern.kind === "string");
  const views = column.map((pattern) => viewOf(pattern, splitsStrings, dataTypes));
  const branches = new Map<string, { head: Head; rows: Row[] }>();
  for (const view of views) {
    if (view !== undefined && !branches.has(view.head.key))
      branches.set(view.head.key, { head: view.head, rows: [] });
  }
  const absent =
    branches.size === 0
      ? ANYTHING
      : missingHead(column[0].type, branches, splitsStrings, dataTypes);
  const others: Row[] = [];

  rows.forEach((row, index) => {
    const view: View | undefined = views[index];
    const tests = row.tests - (view === undefined ? 0 : 1);
    const rest = { position: row.position, columns: row.columns?.before ?? null, tests };
    if (view !== undefined)
      return addRow(branches.get(view.head.key)?.rows ?? [], extend(rest, view.fields));
    addRow(others, rest);
    for (const { head, rows: branch } of branches.values()) {
      addRow(branch, extend(rest, new Array<Pattern>(head.arity).fill(column[index])));
    }
  });

  const cases = [...branches.values()].map((branch) => ({
    rows: branch.rows,
    path: append(path, branch.head),
  }));
  if (absent === undefined) return cases;
  const whole = new Array<Head>(absent.arity).fill(ANYTHING).reduce(append, append(path, absent));
  return [{ rows: others, path: whole }, ...cases];
}

/** Nothing gets past a row that has no test left. */
function addRow(rows: Row[], row: Row): void {
  if (rows.at(-1)?.tests !== 0) rows.push(row);
}
