/** The things that names stand for, taken from the typed source. */
import { PRIMITIVE_TYPES } from "../../src/resolve/names.js";
import type { Span } from "../../src/support/diagnostics/diagnostic.js";
import { functionOf } from "../../src/resolve/primitives.js";
import type { SourceSymbol } from "../../src/support/symbols.js";
import { createTypePrinter, printType } from "../../src/types/print.js";
import type { DataType, Type, TypedProgram } from "../../src/types/typed.js";

export interface Entity {
  readonly kind: "global" | "parameter" | "local" | "constructor" | "type" | "typeVariable";
  readonly name: string;
  /** The name in its definition. A primitive type has none. */
  readonly span?: Span;
  /** Of a value or a constructor. An error near a local may leave it without. */
  readonly type?: Type;
  readonly dataType?: DataType;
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
export function topLevelEntities(program: TypedProgram): Map<number, Entity> {
  const entities = new Map<number, Entity>();
  const add = ({ id, name }: SourceSymbol, entity: Omit<Entity, "name">): void =>
    void entities.set(id, { ...entity, name });
  for (const { symbol } of PRIMITIVE_TYPES) add(symbol, { kind: "type" });
  for (const dataType of program.dataTypes) {
    const { doc } = dataType;
    add(dataType.symbol, { kind: "type", span: dataType.span, dataType, doc });
    for (const { symbol, fields, span } of dataType.constructors) {
      const type = functionOf(fields, typeDeclaredBy(dataType));
      add(symbol, { kind: "constructor", span, type, dataType, doc });
    }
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
  return entity.kind !== "constructor" && entity.type?.kind === "function";
}

/** In source syntax: `name : Type`, or the declaration of a type. */
export function signatureOf(entity: Entity, print = printType): string {
  if (entity.type !== undefined) return `${entity.name} : ${print(entity.type)}`;
  if (entity.kind !== "type") return entity.name;
  return entity.dataType === undefined ? `type ${entity.name}` : printDataType(entity.dataType);
}

function printDataType(dataType: DataType): string {
  const print = createTypePrinter();
  const head = print(typeDeclaredBy(dataType));
  const variants = dataType.constructors.map(({ symbol: { name }, fields }) =>
    fields.length === 0 ? name : `${name}(${fields.map(print).join(", ")})`,
  );
  return [`type ${head} =`, ...variants].join("\n  | ");
}
