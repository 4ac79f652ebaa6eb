/** From a name to its definition, and to its uses. */
import {
  type DocumentHighlight,
  DocumentHighlightKind,
  type Location,
} from "vscode-languageserver";
import type { Analysis, Cursor } from "../analysis.js";
import { type Entity, isSameEntity } from "../entities.js";
import type { Occurrence } from "../names.js";
import type { Workspace } from "../workspace.js";

function entityAt({ analysis, path, offset }: Cursor): Entity | undefined {
  return analysis.names.at(path, offset)?.entity;
}

export function occurrencesIn(analysis: Analysis, path: string, entity: Entity): Occurrence[] {
  if (!analysis.names.mayUse(path, entity)) return [];
  return analysis.names.inFile(path).filter((found) => isSameEntity(entity, found.entity));
}

export function definitionAt(cursor: Cursor, workspace: Workspace): Location | undefined {
  const span = entityAt(cursor)?.span;
  return span && workspace.locationOf(span, cursor.analysis);
}

/** In every program that has it. A file that several of them share is listed once. */
export function locationsOf(
  entity: Entity,
  workspace: Workspace,
  analyses = workspace.analysesWith(entity),
): Map<Occurrence, Location> {
  const locations = new Map<Occurrence, Location>();
  const seen = new Set<string>();
  for (const analysis of analyses) {
    for (const { path } of analysis.files) {
      for (const occurrence of occurrencesIn(analysis, path, entity)) {
        const place = `${occurrence.span.start}:${path}`;
        if (!seen.has(place)) {
          locations.set(occurrence, workspace.locationOf(occurrence.span, analysis));
        }
        seen.add(place);
      }
    }
  }
  return locations;
}

export function referencesAt(
  cursor: Cursor,
  workspace: Workspace,
  withDefinition: boolean,
): Location[] {
  const entity = entityAt(cursor);
  if (entity === undefined) return [];
  const uses = [...locationsOf(entity, workspace)].flatMap(([{ isDefinition }, location]) =>
    isDefinition ? [] : [location],
  );
  const definition = withDefinition ? definitionAt(cursor, workspace) : undefined;
  return definition === undefined ? uses : [definition, ...uses];
}

export function highlightsAt(cursor: Cursor): DocumentHighlight[] {
  const { analysis, path } = cursor;
  const entity = entityAt(cursor);
  if (entity === undefined) return [];
  return occurrencesIn(analysis, path, entity).map(({ span, isDefinition }) => ({
    range: analysis.rangeOf(span),
    kind: isDefinition ? DocumentHighlightKind.Write : DocumentHighlightKind.Read,
  }));
}
