/** The type and the `///` text of the name under the cursor, or else the type of what is there. */
import { type Hover, type MarkupContent, MarkupKind } from "vscode-languageserver";
import type { Span } from "../../../src/support/diagnostics/diagnostic.js";
import { INVALID } from "../../../src/types/infer/expression.js";
import { partsOf } from "../../../src/resolve/primitives.js";
import { createTypePrinter, printType } from "../../../src/types/print.js";
import type { Definition, Expression, Pattern, Type } from "../../../src/types/typed.js";
import { children, subpatterns } from "../../../src/types/walk.js";
import type { Cursor } from "../analysis.js";
import { type Entity, signatureOf } from "../entities.js";

type Printer = (type: Type) => string;

export function hoverAt(cursor: Cursor, format: MarkupKind): Hover | undefined {
  const { analysis, path, offset } = cursor;
  const token = analysis.syntaxOf(path).tokens.find(({ end }) => end > offset);
  const isOnToken = token !== undefined && token.start <= offset;
  const occurrence = analysis.names.at(path, offset);
  const place = occurrence?.span.start ?? offset;
  const definition = analysis.names.definitions.find(({ value }) =>
    covers(value.span, path, place),
  );
  const expression = definition && innermostAt(definition.value, path, place);
  const print = printerWithin(definition);

  if (occurrence?.entity !== undefined) {
    const { entity, span } = occurrence;
    const isUse = expression !== undefined && isSameSpan(expression.span, span);
    const contents = describeEntity(entity, isUse ? expression.type : undefined, print, format);
    return { contents, range: analysis.rangeOf(span) };
  }
  if (!isOnToken || occurrence !== undefined) return undefined;
  if (expression?.kind === "intrinsic" && expression.name === INVALID) return undefined;
  const binders = analysis.names.definitions.map(({ binder }) => binder);
  const subject =
    binders.find(({ span }) => covers(span, path, offset)) ??
    (expression && (patternAt(expression, path, offset) ?? expression));
  if (subject === undefined) return undefined;
  return { contents: markup(format, [print(subject.type)]), range: analysis.rangeOf(subject.span) };
}

/** A loop's variables are not patterns, but one of them may be `_` too. */
function ownPatterns(expression: Expression): readonly Pattern[] {
  switch (expression.kind) {
    case "lambda":
      return expression.params;
    case "let":
      return expression.bindings.map(({ pattern }) => pattern);
    case "match":
      return expression.arms.map(({ pattern }) => pattern);
    case "with":
      return expression.parts.map(({ index }) => index);
    case "loop":
      return expression.variables.map(({ binder: { type, span } }) => ({
        kind: "wildcard",
        type,
        span,
      }));
    default:
      return [];
  }
}

/** The innermost. One that spans all of its expression is the compiler's. */
function patternAt(expression: Expression, path: string, offset: number): Pattern | undefined {
  const among = (patterns: readonly Pattern[]): Pattern | undefined => {
    const pattern = patterns.find(({ span }) => covers(span, path, offset));
    return pattern && (among(subpatterns(pattern)) ?? pattern);
  };
  return among(ownPatterns(expression).filter(({ span }) => !isSameSpan(span, expression.span)));
}

function isSameSpan(one: Span, other: Span): boolean {
  return one.start === other.start && one.end === other.end;
}

function describeEntity(
  entity: Entity,
  typeHere: Type | undefined,
  print: Printer,
  format: MarkupKind,
): MarkupContent {
  const isLocal = entity.kind === "local" || entity.kind === "parameter";
  const lines = [signatureOf(entity, isLocal ? print : printType)];
  const general = entity.type && hasVariables(entity.type) ? printType(entity.type) : undefined;
  if (general !== undefined && typeHere !== undefined && printType(typeHere) !== general) {
    lines.push(`// here: ${print(typeHere)}`);
  }
  return markup(format, lines, entity.doc);
}

function hasVariables(type: Type): boolean {
  return type.kind === "variable" || partsOf(type).some(hasVariables);
}

function markup(kind: MarkupKind, code: readonly string[], doc?: string): MarkupContent {
  const lines = kind === MarkupKind.Markdown ? ["```rizzo", ...code, "```"] : code;
  const block = lines.join("\n");
  return { kind, value: doc === undefined ? block : `${block}\n\n${doc}` };
}

/** Inside a definition, a type variable has the name that it has in the definition's type. */
function printerWithin(definition: Definition | undefined): Printer {
  const print = createTypePrinter();
  if (definition !== undefined) print(definition.binder.type);
  return print;
}

function covers({ file, start, end }: Span, path: string, offset: number): boolean {
  return file === path && start <= offset && offset < end;
}

/** A child that spans all of its parent is the compiler's, as the body of a bare constructor is. */
function innermostAt(whole: Expression, path: string, offset: number): Expression {
  for (let node = whole; ;) {
    const child = children(node).find(({ span }) => covers(span, path, offset));
    if (child === undefined) return node;
    if (node.kind === "lambda" && isSameSpan(child.span, node.span)) return node;
    node = child;
  }
}
