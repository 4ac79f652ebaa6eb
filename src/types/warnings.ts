/** Warnings for missing and unreachable arms, and for other patterns that can fail. */
import type { Diagnostic, Span } from "../diagnostics/diagnostic.js";
import { abbreviate } from "../diagnostics/wording.js";
import { coverageOf } from "./coverage.js";
import type { DataType, Definition, Expression, Pattern } from "./typed.js";
import { children } from "./walk.js";

const LONGEST_EXAMPLE = 200;

export function coverageWarnings(
  definitions: readonly Definition[],
  declared: readonly DataType[],
): Diagnostic[] {
  const dataTypes = new Map(declared.map((dataType) => [dataType.name, dataType]));
  const warnings: Diagnostic[] = [];
  const warn = (span: Span, message: string, hint: string): void => {
    warnings.push({ severity: "warning", span, message, hint });
  };

  function checkArms(patterns: readonly Pattern[], subject: Span, whole: Span): void {
    const coverage = coverageOf(patterns, dataTypes);
    if (coverage?.missing !== undefined) {
      const message = `this match is missing an arm for \`${abbreviate(coverage.missing, LONGEST_EXAMPLE)}\``;
      warn(
        { ...whole, end: subject.end },
        message,
        "a value that no arm matches is a runtime error",
      );
    }
    for (const position of coverage?.unreachable ?? []) {
      warn(
        patterns[position].span,
        "this arm is unreachable",
        "the arms above it match every value that it does",
      );
    }
  }

  function checkAlone(pattern: Pattern): void {
    if (pattern.kind === "bind" || pattern.kind === "wildcard") return;
    const missing = coverageOf([pattern], dataTypes)?.missing;
    if (missing === undefined) return;
    const message = `this pattern is missing the case \`${abbreviate(missing, LONGEST_EXAMPLE)}\``;
    warn(pattern.span, message, "such a value is a runtime error; a `match` can give it an arm");
  }

  function visit(expression: Expression): void {
    if (expression.kind === "match") {
      checkArms(
        expression.arms.map((arm) => arm.pattern),
        expression.subject.span,
        expression.span,
      );
    } else if (expression.kind === "lambda") {
      expression.params.forEach(checkAlone);
    } else if (expression.kind === "let") {
      for (const binding of expression.bindings) checkAlone(binding.pattern);
    }
    for (const child of children(expression)) visit(child);
  }

  for (const { value } of definitions) visit(value);
  return warnings;
}
