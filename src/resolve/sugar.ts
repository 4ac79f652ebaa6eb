/** Operators, sequences and interpolation, which are written out in terms of other forms. */
import type { InfixOperator, Word } from "../../grammar/tree.js";
import { MAX_FIELDS } from "../ir/ir.js";
import type { Span } from "../support/diagnostics/diagnostic.js";
import { resolveTerm, type SyntaxOf } from "./expressions.js";
import { literalOf } from "./literals.js";
import { constructed } from "./primitives.js";
import type { Shape, Term, TermBinding } from "./resolved.js";
import type { Scope } from "./scope.js";

/** A variable that no source can name. */
function temporary(name: string, span: Span, scope: Scope): { pattern: Shape; use: Term } {
  const variable = scope.globals.newVariable(name, span);
  return {
    pattern: { kind: "bind", variable, span },
    use: { kind: "local", id: variable.id, name, span },
  };
}

/** What stands before a `;` is bound as by `let () = value in`. */
export function statement(value: Term): TermBinding {
  const pattern: Shape = { kind: "literal", literal: { kind: "unit" }, span: value.span };
  return { pattern, value, recursive: false, isStatement: true };
}

export function operation(
  operator: InfixOperator,
  left: Term,
  right: Term,
  span: Span,
  scope: Scope,
): Term {
  switch (operator) {
    case "::":
      return { kind: "cons", head: left, tail: right, span };
    case "|>": {
      const delayed: Term = { kind: "delay", body: left, span: left.span };
      return { kind: "reactive", form: "laterapp", args: [delayed, right], span };
    }
    case ">>":
      return piped(left, right, span, scope);
    default:
      return { kind: "binary", operator, left, right, span };
  }
}

/** `x >> f a` is `let piped = x in f a piped`: one call, with `x` evaluated first. */
function piped(value: Term, target: Term, span: Span, scope: Scope): Term {
  const { pattern, use } = temporary("piped", value.span, scope);
  const isCall = target.kind === "apply" && target.args.length < MAX_FIELDS;
  const body: Term = isCall
    ? { ...target, args: [...target.args, use] }
    : { kind: "apply", callee: target, args: [use], span: target.span };
  return { kind: "let", bindings: [{ pattern, value, recursive: false }], body, span };
}

export function resolveSection(syntax: SyntaxOf<"section">, scope: Scope): Term {
  const { operator } = syntax;
  const span = scope.locate(syntax);
  // Its insides have no width, so that an editor finds the whole function at this place.
  const inside = { ...span, end: span.start };
  const left = temporary("left", inside, scope);
  if (operator === "!") {
    const body: Term = { kind: "unary", operator, operand: left.use, span: inside };
    return { kind: "lambda", params: [left.pattern], body, span };
  }
  const right = temporary("right", inside, scope);
  const body = operation(operator, left.use, right.use, inside, scope);
  return { kind: "lambda", params: [left.pattern, right.pattern], body, span };
}

/** `"a \(x) b"` is `"a " + show x + " b"`, with the built-in `show` whatever else has that name. */
export function resolveInterpolation(syntax: SyntaxOf<"interpolation">, scope: Scope): Term {
  const span = scope.locate(syntax);
  const levels = 2 * syntax.holes.length;
  scope.descend(syntax, levels);
  const pieces = syntax.texts.flatMap((text, index): Term[] => {
    const hole = syntax.holes.at(index);
    if (hole === undefined) return textPieces(text, scope);
    const before = textPieces({ ...text, text: text.text.slice(0, -1) }, scope);
    return [...before, shown(resolveTerm(hole, scope))];
  });
  scope.ascend(levels);
  const joined = pieces.reduce((left, right) => {
    return { kind: "binary", operator: "+", left, right, span: { ...span, end: right.span.end } };
  });
  return { ...joined, span };
}

function shown(value: Term): Term {
  const { span } = value;
  const subject: Term = { kind: "intrinsic", name: "show", args: [value], span };
  const annotation = { type: constructed("String"), variables: [] };
  return { kind: "annotated", subject, annotation, span };
}

/** The text between the first and the last character of a word, unless there is none. */
function textPieces(word: Word, scope: Scope): Term[] {
  if (word.text.length === 2) return [];
  const literal = literalOf({ ...word, kind: "constant", type: "string" }, scope.report);
  return [{ kind: "literal", literal, span: scope.locate(word) }];
}
