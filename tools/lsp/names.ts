/** Every name that is written in a program, with what it stands for. */
import { type Chain, toArray } from "../../grammar/chain.js";
import type { Span } from "../../src/support/diagnostics/diagnostic.js";
import { memo } from "../../src/support/memo.js";
import { countUpTo } from "../../src/support/locator.js";
import type { Layer } from "../../src/types/layer.js";
import type { Unit } from "../../src/types/modules/link.js";
import type { FieldMention, Mention } from "../../src/resolve/mentions.js";
import type { Variable } from "../../src/resolve/resolved.js";
import type { Definition, Type, TypedProgram } from "../../src/types/typed.js";
import { children, ownBinders } from "../../src/types/walk.js";
import { type Entity, topLevelEntities } from "./entities.js";

export interface Occurrence {
  readonly name: string;
  readonly span: Span;
  /** Absent if the name is not defined. */
  readonly entity?: Entity;
  readonly isDefinition: boolean;
  /** The locals that are bound around it. */
  readonly locals: Chain<Variable>;
  readonly field?: FieldMention;
  /** Whether the name is both a field and a variable, as in `{ x }`. Each has an occurrence. */
  readonly isPun?: boolean;
}

type LocalFacts = Map<number, { readonly type: Type; readonly isParameter: boolean }>;

export class NameIndex {
  /** The globals, types and constructors. A later one shadows an earlier one of its name. */
  readonly topLevel: readonly Entity[];
  /** Of the program's own files. */
  readonly definitions: readonly Definition[];
  private readonly entities: Map<number, Entity>;
  private readonly byFile = new Map<string, Occurrence[]>();

  /** By path, the units whose mentions are not yet in `byFile`. Most answers need only one. */
  private readonly unread = new Map<string, Unit>();

  constructor(program: TypedProgram, layer: Layer, units: readonly Unit[]) {
    const types = units.flatMap((unit) => unit.layer.exports.types);
    this.entities = topLevelEntities(program, types);
    this.topLevel = [...this.entities.values()].filter(({ span }) => !span || !isMadeUp(span));
    this.definitions = layer.definitions;
    for (const entity of this.topLevel) {
      const { name, span } = entity;
      if (span !== undefined) this.add({ name, span, entity, isDefinition: true, locals: null });
    }
    for (const unit of units) for (const { path } of unit.sources) this.unread.set(path, unit);
  }

  entityOf({ id }: { readonly id: number }): Entity | undefined {
    return this.entities.get(id);
  }

  /** In the order of the text. */
  inFile(path: string): readonly Occurrence[] {
    const unit = this.unread.get(path);
    if (unit !== undefined) this.addUnit(unit);
    return this.byFile.get(path) ?? [];
  }

  /** False only if the file has no use of the entity. It spares indexing such a file. */
  mayUse(path: string, { name, span }: Entity): boolean {
    const unit = this.unread.get(path);
    if (unit === undefined || span?.file === path) return true;
    return unit.mentions.some(({ meaning }) => {
      const isNamed = "name" in meaning && meaning.name === name;
      return isNamed && this.entities.get(meaning.id)?.span?.file === span?.file;
    });
  }

  /** A cursor just after a name is still on it. */
  at(path: string, offset: number): Occurrence | undefined {
    const occurrences = this.inFile(path);
    const starts = occurrences.map(({ span }) => span.start);
    const count = countUpTo(starts, offset);
    const last = count === 0 ? undefined : occurrences[count - 1];
    return last !== undefined && offset <= last.span.end ? last : undefined;
  }

  /** Outermost first, so that a later one shadows an earlier one of its name. */
  localsAround({ locals }: Occurrence): Entity[] {
    return toArray(locals).flatMap(({ id }) => this.entities.get(id) ?? []);
  }

  private addUnit({ layer, mentions, sources }: Unit): void {
    const facts = factsOfLocals(layer.definitions);
    const puns = new Set(
      mentions.flatMap(({ field, span }) => (field?.isPun ? placeOf(span) : [])),
    );
    for (const mention of mentions) this.addMention(mention, facts, puns);
    for (const { path } of sources) {
      this.unread.delete(path);
      this.byFile.get(path)?.sort(inTextOrder);
    }
  }

  private addMention(
    { name, span, meaning, locals, field }: Mention,
    facts: LocalFacts,
    puns: ReadonlySet<string>,
  ): void {
    const isLocal = meaning.kind === "local" || meaning.kind === "typeVariable";
    const isDefinition = isLocal && !this.entities.has(meaning.id);
    if (isDefinition) {
      const known = facts.get(meaning.id);
      const kind = known?.isParameter ? "parameter" : meaning.kind;
      this.entities.set(meaning.id, { kind, name, span, type: known?.type });
    }
    const entity = meaning.kind === "unknown" ? undefined : this.entities.get(meaning.id);
    this.add({ name, span, entity, isDefinition, locals, field, isPun: puns.has(placeOf(span)) });
  }

  private add(occurrence: Occurrence): void {
    const { span } = occurrence;
    if (!isMadeUp(span)) memo(this.byFile, span.file, () => []).push(occurrence);
  }
}

function placeOf({ file, start }: Span): string {
  return `${start}:${file}`;
}

/** The field of `{ x }` comes before its variable, as it does in `{ x = x }`. */
function inTextOrder(one: Occurrence, other: Occurrence): number {
  return one.span.start - other.span.start || Number(!one.field) - Number(!other.field);
}

/** Whether a name is only a guess at what a broken declaration lacks. */
function isMadeUp({ start, end }: Span): boolean {
  return start === end;
}

function factsOfLocals(definitions: readonly Definition[]): LocalFacts {
  const facts: LocalFacts = new Map();
  const pending = definitions.map(({ value }) => value);
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    const isParameter = node.kind === "lambda";
    for (const { id, type } of ownBinders(node)) facts.set(id, { type, isParameter });
    for (const child of children(node)) pending.push(child);
  }
  return facts;
}
