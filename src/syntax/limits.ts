/** What the front end refuses, so that no later stage runs out of stack or memory. */
import { CompileError, type Span } from "../support/diagnostics/diagnostic.js";

export const MAX_SOURCE_CHARACTERS = 8_000_000;

export const MAX_SOURCE_TOKENS = 2_000_000;

export const MAX_DECLARATION_TOKENS = 500_000;

/** Of expressions, patterns and written types. A run of `let`s and a list literal are one level. */
export const MAX_NESTING = 2_500;

/** The names, variables and arrows of one type, written out in full. */
export const MAX_TYPE_SIZE = 6_000;

/** Of one file; reading it stops there. */
export const MAX_SYNTAX_ERRORS = 100;

export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function nestingError(span: Span): CompileError {
  return new CompileError(
    span,
    `this is nested more than ${formatCount(MAX_NESTING)} levels deep, which is the limit`,
    "each operator of a chain and each `else if` is a level; name some parts with `let`",
  );
}
