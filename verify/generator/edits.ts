/** Ways to make a text shorter. An edit may well break the program; the shrinker finds that out. */
import { builtinName } from "../../src/resolve/primitives.js";
import type { SourceFile } from "../../src/support/source.js";
import type { Expression, Type, TypedProgram } from "../../src/types/typed.js";
import { printType } from "../../src/types/print.js";
import { children } from "../../src/types/walk.js";

interface Range {
  readonly start: number;
  readonly end: number;
}

export interface Edit extends Range {
  readonly replacement: string;
}

export function applyEdit(text: string, { start, end, replacement }: Edit): string {
  return text.slice(0, start) + replacement + text.slice(end);
}

/** Removes the halves of the pieces, then the quarters, and so on down to single pieces. */
function removals(text: string, pieceStart: RegExp): Edit[] {
  const cuts = [...text.matchAll(pieceStart)].map((found) => found.index);
  const edits: Edit[] = [];
  for (let size = 2 ** Math.floor(Math.log2(cuts.length)); size >= 1; size /= 2) {
    // The last first: what comes late is used least, and removing it frees what comes earlier.
    for (let last = cuts.length; last > 0; last -= size) {
      const start = cuts[Math.max(0, last - size)];
      edits.push({ start, end: cuts[last] ?? text.length, replacement: "" });
    }
  }
  return edits;
}

export function lineRemovals(text: string): Edit[] {
  return removals(text, /^(?=.)/gm);
}

export function declarationRemovals(text: string): Edit[] {
  return removals(text, /^(?=(import|let|fun|type|@\w+)\b)/gm);
}

/** Removes each attribute and each exposed name, which may be all that keeps a declaration. */
export function moduleWordRemovals(text: string): Edit[] {
  const lists = [...text.matchAll(/^@\w+ | exposing \(.*\)/gm)];
  const names = [...text.matchAll(/(?<=^import .*)(\w+, |, \w+(?=\)))/gm)];
  return [...lists, ...names].map(({ 0: word, index }) => ({
    start: index,
    end: index + word.length,
    replacement: "",
  }));
}

/** Removes each statement of a run that starts a line, however many lines it takes. */
export function statementRemovals(text: string): Edit[] {
  return removals(text, /^(?= {2}\S)/gm);
}

export function parenthesisRemovals(text: string): Edit[] {
  const edits: Edit[] = [];
  const open: number[] = [];
  for (const { 0: token, index } of text.matchAll(/"(?:\\.|[^"\\])*"|[()]/g)) {
    if (token === "(") open.push(index);
    const start = token === ")" ? open.pop() : undefined;
    // After a name, the parentheses hold a constructor's fields.
    if (start === undefined || /\w/.test(text.charAt(start - 1))) continue;
    const inside = text.slice(start + 1, index).trim();
    edits.push({ start, end: index + 1, replacement: inside });
  }
  return edits;
}

/** Replaces each expression by the least value of its type, or by a part that has the same type. */
export function expressionEdits({ path, text }: SourceFile, program: TypedProgram): Edit[] {
  const own = program.definitions.filter(({ binder }) => binder.span.file === path);
  const expressions = own.flatMap(({ value }) =>
    descendants(value.kind === "lambda" ? value.body : value),
  );
  const edits = expressions.flatMap((expression) => {
    const type = printType(expression.type);
    const parts = children(expression)
      .flatMap((child) => [child, ...children(child)])
      .filter((part) => printType(part.type) === type)
      .map(({ span }) => `(${text.slice(span.start, span.end)})`);
    const { start, end } = expression.span;
    const replacements = [leastValue(expression.type, program) ?? [], parts].flat();
    return [
      ...replacements.map((replacement) => ({ start, end, replacement })),
      ...armRemovals(text, expression),
    ];
  });
  return edits.filter((edit) => saving(edit) > 0).sort((one, other) => saving(other) - saving(one));
}

function saving({ start, end, replacement }: Edit): number {
  return end - start - replacement.length;
}

function descendants(expression: Expression): Expression[] {
  return [expression, ...children(expression).flatMap(descendants)];
}

function armRemovals(text: string, expression: Expression): Edit[] {
  if (expression.kind !== "match" || expression.arms.length < 2) return [];
  const bars = expression.arms.map(({ pattern }) => text.lastIndexOf("|", pattern.span.start));
  return bars
    .map((start, index) => ({
      start,
      end: bars[index + 1] ?? expression.span.end,
      replacement: "",
    }))
    .filter(({ start }) => start > expression.span.start);
}

const LEAST_VALUES: Readonly<Record<string, string | undefined>> = {
  Int: "0",
  Float: "0.0",
  Bool: "true",
  String: '""',
  Unit: "()",
  List: "[]",
  Later: "never",
  Chan: "console",
};

function leastValue(type: Type, program: TypedProgram): string | undefined {
  const around = (parts: readonly Type[], open: string): string | undefined => {
    const values = parts.map((part) => leastValue(part, program));
    return values.includes(undefined) ? undefined : `(${open}${values.join(", ")})`;
  };
  if (type.kind === "variable") return undefined;
  if (type.kind === "function") return around([type.to], "fun _ -> ");
  const name = builtinName(type);
  if (name === "*") return around(type.args, "");
  if (name === "Signal") return around(type.args, "const ");
  if (name === "Delayed") return around(type.args, "delay ");
  const data = program.dataTypes.find(({ symbol }) => symbol.id === type.symbol.id);
  return (
    LEAST_VALUES[name] ?? data?.constructors.find(({ fields }) => fields.length === 0)?.symbol.name
  );
}
