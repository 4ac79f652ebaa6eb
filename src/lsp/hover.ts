/** The type and the `///` text of the name under the cursor, or else the type of the expression. */
import { type Hover, type MarkupContent, MarkupKind } from "vscode-languageserver";
import type { Span } from "../diagnostics/diagnostic.js";
import { INVALID } from "../types/infer.js";
import { partsOf } from "../types/primitives.js";
import { createTypePrinter, printType } from "../types/print.js";
import type { Definition, Expression, Type } from "../types/typed.js";
import { children } from "../types/walk.js";
import type { Cursor } from "./analysis.js";
import { type Entity, signatureOf } from "./entities.js";

type Printer = (type: Type) => string;

export function hoverAt(cursor: Cursor): Hover | undefined {
  const { analysis, path, offset } = cursor;
  const token = analysis.syntaxOf(path).tokens.find(({ end }) => end > offset);
  const isOnToken = token !== undefined && token.start <= offset && token.type !== "doc";
  const occurrence = analysis.names.at(path, offset);
  const place = occurrence?.span.start ?? offset;
  const definition = analysis.names.definitions.find(({ value }) =>
    covers(value.span, path, place),
  );
  const expression = definition && innermostAt(definition.value, path, place);
  const print = printerWithin(definition);

  if (occurrence?.entity !== undefined) {
    const { entity, span } = occurrence;
    const isUse = expression?.span.start === span.start && expression.span.end === span.end;
    const contents = describeEntity(entity, isUse ? expression.type : undefined, print);
    return { contents, range: analysis.rangeOf(span) };
  }
  if (!isOnToken || occurrence !== undefined || expression === undefined) return undefined;
  if (expression.kind === "intrinsic" && expression.name === INVALID) return undefined;
  return { contents: markdown([print(expression.type)]), range: analysis.rangeOf(expression.span) };
}

function describeEntity(entity: Entity, typeHere: Type | undefined, print: Printer): MarkupContent {
  const isLocal = entity.kind === "local" || entity.kind === "parameter";
  const lines = [signatureOf(entity, isLocal ? print : printType)];
  const general = entity.type && hasVariables(entity.type) ? printType(entity.type) : undefined;
  if (general !== undefined && typeHere !== undefined && printType(typeHere) !== general) {
    lines.push(`// here: ${print(typeHere)}`);
  }
  return markdown(lines, entity.doc);
}

function hasVariables(type: Type): boolean {
  return type.kind === "variable" || partsOf(type).some(hasVariables);
}

function markdown(code: readonly string[], doc?: string): MarkupContent {
  const block = ["```rizzo", ...code, "```"].join("\n");
  return { kind: MarkupKind.Markdown, value: doc === undefined ? block : `${block}\n\n${doc}` };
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
    const isWrapped = child.span.start === node.span.start && child.span.end === node.span.end;
    if (isWrapped && node.kind === "lambda") return node;
    node = child;
  }
}
