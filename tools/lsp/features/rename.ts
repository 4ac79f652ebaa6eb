/**
 * Renaming. The scope rules are not repeated here: the edit is tried on a copy of each program, and
 * refused unless every name still means what it did.
 */
import {
  LSPErrorCodes,
  type Range,
  ResponseError,
  type TextEdit,
  type WorkspaceEdit,
} from "vscode-languageserver";
import { RESERVED_WORDS, tokenise } from "../../../grammar/lexer.js";
import type { Place } from "../../../src/support/diagnostics/diagnostic.js";
import { abbreviate } from "../../../src/support/diagnostics/wording.js";
import type { Analysis, Cursor } from "../analysis.js";
import type { Entity } from "../entities.js";
import type { Occurrence } from "../names.js";
import { locationsOf, occurrencesIn } from "./navigation.js";
import type { Workspace } from "../workspace.js";
import { renamedText } from "./fields.js";

const VALUE_NAME = { token: "name", rule: "start with a small letter or `_`" };
const CAPITALISED_NAME = { token: "capitalised", rule: "start with a capital" };

const SPELLINGS: Readonly<Record<Entity["kind"], { token: string; rule: string }>> = {
  global: VALUE_NAME,
  parameter: VALUE_NAME,
  local: VALUE_NAME,
  field: VALUE_NAME,
  constructor: CAPITALISED_NAME,
  type: CAPITALISED_NAME,
  typeVariable: { token: "typeVariable", rule: "start with `'` and a letter" },
};

function refusal(message: string): ResponseError<void> {
  return new ResponseError(LSPErrorCodes.RequestFailed, message);
}

function describePlace({ file, line }: Pick<Place, "file" | "line">): string {
  return `line ${line} of ${file.split(/[\\/]/).at(-1)}`;
}

function targetAt(
  { analysis, path, offset }: Cursor,
  workspace: Workspace,
): Occurrence & { entity: Entity } {
  const occurrence = analysis.names.at(path, offset);
  if (occurrence === undefined) throw refusal("there is no name here to rename");
  const { name, entity } = occurrence;
  if (entity === undefined) throw refusal(`\`${name}\` has no single definition to rename`);
  if (entity.span === undefined || workspace.isInLibrary(entity.span.file)) {
    throw refusal(`\`${name}\` belongs to the library, so it cannot be renamed`);
  }
  return { ...occurrence, entity };
}

export function prepareRename(
  cursor: Cursor,
  workspace: Workspace,
): { range: Range; placeholder: string } {
  const { span, name } = targetAt(cursor, workspace);
  return { range: cursor.analysis.rangeOf(span), placeholder: name };
}

export function rename(cursor: Cursor, newName: string, workspace: Workspace): WorkspaceEdit {
  const { entity } = targetAt(cursor, workspace);
  requireSpelling(newName, entity);
  const analyses = workspace.analysesWith(entity);
  for (const analysis of analyses) {
    requireAllUsesKnown(analysis, entity.name);
    requireSameMeaning(analysis, renamed(analysis, entity, newName), newName);
  }
  const changes: Record<string, TextEdit[]> = {};
  for (const [occurrence, { uri, range }] of locationsOf(entity, workspace, analyses)) {
    (changes[uri] ??= []).push({ range, newText: renamedText(occurrence, newName) });
  }
  return { changes };
}

function requireSpelling(name: string, entity: Entity): void {
  if (name === "_" || RESERVED_WORDS.includes(name)) throw refusal(`\`${name}\` is reserved`);
  const { token, rule } = SPELLINGS[entity.kind];
  const first = tokenise(name, 1).at(0);
  if (first?.type === token && first.text === name) return;
  const rest = "go on with ASCII letters, digits, `_` and `'`";
  throw refusal(`\`${abbreviate(name)}\` is not a valid name here: it must ${rule}, and ${rest}`);
}

/** An error can hide a use from name resolution, and that use would keep the old name. */
function requireAllUsesKnown(analysis: Analysis, name: string): void {
  if (analysis.lenientErrors.length === 0) return;
  for (const { path } of analysis.files) {
    const known = new Set(analysis.names.inFile(path).map(({ span }) => span.start));
    const { tokens } = analysis.syntaxOf(path);
    const hidden = tokens.find(({ text, start }) => text === name && !known.has(start));
    if (hidden === undefined) continue;
    const line = analysis.rangeOf({ file: path, ...hidden }).start.line + 1;
    const place = describePlace({ file: path, line });
    throw refusal(`mend the errors first: it is unclear what \`${name}\` on ${place} means`);
  }
}

function renamed(analysis: Analysis, entity: Entity, newName: string): Analysis {
  return analysis.withTexts(({ path, text }) => {
    const pieces: string[] = [];
    let place = 0;
    for (const occurrence of occurrencesIn(analysis, path, entity)) {
      pieces.push(text.slice(place, occurrence.span.start), renamedText(occurrence, newName));
      place = occurrence.span.end;
    }
    return [...pieces, text.slice(place)].join("");
  });
}

function requireSameMeaning(before: Analysis, after: Analysis, newName: string): void {
  const [known, errors] = [before, after].map(({ lenientErrors }) =>
    lenientErrors.map(({ message }) => message),
  );
  if (errors.length > known.length) {
    const added = errors.find((message) => !known.includes(message)) ?? errors[0];
    throw refusal(`\`${newName}\` would cause an error: ${added}`);
  }
  // In a file without the new name, nothing was renamed and nothing can be captured.
  const paths = after.files.filter(({ text }) => text.includes(newName)).map(({ path }) => path);
  const [old, changed] = [before, after].map((analysis) => bindingsOf(analysis, paths));
  const moved = old.find(({ meaning }, position) => meaning !== changed.at(position)?.meaning);
  if (moved === undefined) return;
  const { name, span } = moved.occurrence;
  throw refusal(`\`${newName}\` would change what \`${name}\` on ${describePlace(span)} means`);
}

/** What each name means, in a form that renaming keeps: which of the names is its definition. */
function bindingsOf(
  analysis: Analysis,
  paths: readonly string[],
): { occurrence: Occurrence; meaning?: number | string }[] {
  const occurrences = paths.flatMap((path) => analysis.names.inFile(path));
  const positions = new Map<Entity | undefined, number>();
  occurrences.forEach(({ entity, isDefinition }, position) => {
    if (isDefinition) positions.set(entity, position);
  });
  return occurrences.map((occurrence) => ({
    occurrence,
    meaning: positions.get(occurrence.entity) ?? occurrence.entity?.name,
  }));
}
