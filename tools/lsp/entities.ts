/** The things that names stand for, taken from the typed source. */
import { type Alias, PRIMITIVE_TYPES, type TypeEntry } from "../../src/resolve/names.js";
import type { Span } from "../../src/support/diagnostics/diagnostic.js";
import { functionOf } from "../../src/resolve/primitives.js";
import type { SourceSymbol } from "../../src/support/symbols.js";
import { createTypePrinter, printType } from "../../src/types/print.js";
import type { DataType, Type, TypedProgram } from "../../src/types/typed.js";

export interface Entity {
  readonly kind:
    "global" | "parameter" | "local" | "constructor" | "field" | "type" | "typeVariable";
  readonly name: string;
  /** The name in its definition. A primitive type has none. */
  readonly span?: Span;
  /** Of a value, a constructor or a field. An error near a local may leave it without. */
  readonly type?: Type;
  readonly dataType?: DataType;
  readonly alias?: Alias;
  readonly doc?: string;
}

/** Holds across analyses too: two programs may share a file. */
export function isSameEntity(one: Entity, other: Entity | undefined): boolean {
  return (
    one.name === other?.name &&
    one.span?.file === other.span?.file &&
    one.span?.start === other.span?.start
  );
}

/** By the ids of their symbols, and in order, so that a later one shadows an earlier one. */
export function topLevelEntities(
  program: TypedProgram,
  types: readonly TypeEntry[],
): Map<number, Entity> {
  const entities = new Map<number, Entity>();
  const add = (
    { id, name }: Pick<SourceSymbol, "id" | "name">,
    entity: Omit<Entity, "name">,
  ): void => void entities.set(id, { ...entity, name });
  for (const { symbol } of PRIMITIVE_TYPES) add(symbol, { kind: "type" });
  for (const dataType of program.dataTypes) {
    const { doc } = dataType;
    add(dataType.symbol, { kind: "type", span: dataType.span, dataType, doc });
    for (const { symbol, fields, labels, span } of dataType.constructors) {
      if (labels === undefined) {
        const type = functionOf(fields, typeDeclaredBy(dataType));
        add(symbol, { kind: "constructor", span, type, dataType, doc });
      }
      labels?.forEach((label, index) => {
        add(label.symbol, { kind: "field", span: label.span, type: fields[index], dataType });
      });
    }
  }
  for (const { symbol, alias } of types) {
    if (alias !== undefined) add(symbol, { kind: "type", span: alias.span, alias, doc: alias.doc });
  }
  for (const { symbol, binder, doc } of program.definitions) {
    const { span, type } = binder;
    if (symbol.name !== "_") add(symbol, { kind: "global", span, type, doc });
  }
  return entities;
}

function typeDeclaredBy({ symbol, parameters }: DataType): Type {
  return { kind: "constructed", symbol, args: parameters.map((id) => ({ kind: "variable", id })) };
}

export function isFunction(entity: Entity): boolean {
  return (
    entity.kind !== "constructor" && entity.kind !== "field" && entity.type?.kind === "function"
  );
}

/** In source syntax: `name : Type`, or the declaration of a type. */
export function signatureOf(entity: Entity, print = printType): string {
  if (entity.type !== undefined) return `${entity.name} : ${print(entity.type)}`;
  if (entity.kind !== "type") return entity.name;
  if (entity.alias !== undefined) return printAlias(entity.name, entity.alias);
  return entity.dataType === undefined ? `type ${entity.name}` : printDataType(entity.dataType);
}

function printAlias(name: string, { parameters, type }: Alias): string {
  const print = createTypePrinter();
  const head = [name, ...parameters.map((id) => print({ kind: "variable", id }))].join(" ");
  return `type alias ${head} = ${print(type)}`;
}

function printDataType(dataType: DataType): string {
  const print = createTypePrinter();
  const head = print(typeDeclaredBy(dataType));
  const record = dataType.constructors.at(0);
  if (record?.labels !== undefined) {
    const fields = record.labels.map(
      ({ symbol }, at) => `${symbol.name} : ${print(record.fields[at])}`,
    );
    return `type ${head} = { ${fields.join(", ")} }`;
  }
  const variants = dataType.constructors.map(({ symbol: { name }, fields }) =>
    fields.length === 0 ? name : `${name}(${fields.map(print).join(", ")})`,
  );
  return [`type ${head} =`, ...variants].join("\n  | ");
}
