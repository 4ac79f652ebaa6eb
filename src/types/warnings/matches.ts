/** Warnings for missing and unreachable arms, and for other patterns that can fail. */
import { DataTypes } from "../../resolve/type.js";
import type { Diagnostic, Span } from "../../support/diagnostics/diagnostic.js";
import { abbreviate } from "../../support/diagnostics/wording.js";
import { memo } from "../../support/memo.js";
import { coverageOf } from "./coverage.js";
import { alternativesOf, canMatch } from "./pattern-heads.js";
import { haveSameHead } from "../../resolve/primitives.js";
import type { DataType, Definition, Expression, Pattern } from "../typed.js";
import { children } from "../walk.js";

type Match = Extract<Expression, { kind: "match" }>;

const LONGEST_EXAMPLE = 200;
const UNREACHABLE = "this arm is unreachable";
const NO_ARM = "a value that no arm matches is a runtime error";
const ONE_CODE_POINT =
  "the head of a string is exactly one code point; `string_starts_with` tests for a longer prefix";

/** For an editor. A definition is checked anew, and so is another, once a type in its reach changes. */
const known = new WeakMap<Definition, readonly Diagnostic[]>();

export function takenArmHint(inner: Span): string {
  return `the inner \`match\` on line ${inner.line} took this arm; if it is the outer one's, put the inner \`match\` in parentheses`;
}

/** By its type, and then by its column or by being of no use where it is. */
function seemsArmOf(outer: Match, pattern: Pattern, inner: Match, isUnreachable: boolean): boolean {
  const fitsAny = pattern.kind === "wildcard" || pattern.kind === "bind";
  if (!fitsAny && !haveSameHead(pattern.type, outer.subject.type)) return false;
  const linesUp = ({ arms }: Match): boolean => arms[0].pattern.span.column === pattern.span.column;
  return isUnreachable || (linesUp(outer) && !linesUp(inner));
}

/** A `::` in `decidedByUse` was written to fit every value, as a signal's does, and leaves no gap. */
export function coverageWarnings(
  definitions: readonly Definition[],
  declared: readonly DataType[],
  decidedByUse: ReadonlySet<Span>,
): Diagnostic[] {
  const dataTypes = new DataTypes(declared);
  const warnings: Diagnostic[] = [];
  const warn = (span: Span, message: string, hint: string): void => {
    warnings.push({ severity: "warning", span, message, hint });
  };

  /** The matches around the present place that miss a value. */
  const incomplete: Match[] = [];

  /** Says whether the match misses a value. */
  function checkArms(match: Match): boolean {
    const rows = match.arms.flatMap((arm) =>
      alternativesOf(arm.pattern).map((pattern) => ({ arm, pattern })),
    );
    const patterns = rows.map((row) => row.pattern);
    const guarded = new Set([...rows.keys()].filter((position) => rows[position].arm.guard));
    const coverage = coverageOf(patterns, dataTypes, new Set(), guarded);
    const { missing } =
      (decidedByUse.size === 0
        ? coverage
        : coverageOf(patterns, dataTypes, decidedByUse, guarded)) ?? {};
    if (missing !== undefined) {
      const message = `this match is missing an arm for \`${abbreviate(missing, LONGEST_EXAMPLE)}\``;
      warn(
        { ...match.span, end: match.subject.span.end },
        message,
        guarded.size > 0 ? `${NO_ARM}, and an arm with a guard may let any value pass` : NO_ARM,
      );
    }
    const unreachable = new Set(coverage?.unreachable.map((position) => patterns[position]));
    // Two that end together have no parenthesis between them.
    const outer = incomplete.filter(({ span }) => span.end === match.span.end);
    match.arms.forEach(({ pattern }, position) => {
      const alternatives = alternativesOf(pattern);
      const useless = alternatives.filter((each) => unreachable.has(each));
      const isUnreachable = useless.length === alternatives.length;
      const isTaken =
        position > 0 && outer.some((other) => seemsArmOf(other, pattern, match, isUnreachable));
      if (!canMatch(pattern)) warn(pattern.span, UNREACHABLE, ONE_CODE_POINT);
      else if (isUnreachable) {
        const above = "the arms above it match every value that it does";
        warn(pattern.span, UNREACHABLE, isTaken ? takenArmHint(match.span) : above);
      } else if (isTaken) {
        warn(pattern.span, "this arm lines up with the outer `match`", takenArmHint(match.span));
      } else {
        useless.forEach(warnOfAlternative);
      }
    });
    return missing !== undefined;
  }

  function warnOfAlternative(pattern: Pattern): void {
    const before = "the patterns before it match every value that it does";
    warn(
      pattern.span,
      "this alternative is unreachable",
      canMatch(pattern) ? before : ONE_CODE_POINT,
    );
  }

  function checkAlone(pattern: Pattern): void {
    if (pattern.kind === "bind" || pattern.kind === "wildcard") return;
    if (!canMatch(pattern)) return warn(pattern.span, "this pattern never matches", ONE_CODE_POINT);
    const missing = coverageOf([pattern], dataTypes, decidedByUse)?.missing;
    if (missing === undefined) return;
    const message = `this pattern is missing the case \`${abbreviate(missing, LONGEST_EXAMPLE)}\``;
    warn(pattern.span, message, "such a value is a runtime error; a `match` can give it an arm");
  }

  function visit(expression: Expression): void {
    const depth = incomplete.length;
    if (expression.kind === "match") {
      if (checkArms(expression)) incomplete.push(expression);
    } else if (expression.kind === "lambda") {
      expression.params.forEach(checkAlone);
    } else if (expression.kind === "let") {
      for (const binding of expression.bindings) checkAlone(binding.pattern);
    }
    for (const child of children(expression)) visit(child);
    incomplete.length = depth;
  }

  return definitions.flatMap((definition) =>
    memo(known, definition, () => {
      visit(definition.value);
      return warnings.splice(0);
    }),
  );
}
