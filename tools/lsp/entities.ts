/** The things that names stand for, taken from the typed source. */
import type { Span } from "../../src/support/diagnostics/diagnostic.js";
import type { Meaning } from "../../src/resolve/mentions.js";
import { functionOf } from "../../src/resolve/primitives.js";
import { createTypePrinter, printType, writtenName } from "../../src/types/print.js";
import type { DataType, Definition, Type, TypedProgram } from "../../src/types/typed.js";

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

/** Tells the entities of one analysis apart. */
export function keyOf(meaning: Meaning): string {
  switch (meaning.kind) {
    case "global":
    case "local":
    case "typeVariable":
      return String(meaning.id);
    case "constructor":
      return `${meaning.type}.${meaning.tag}`;
    case "type":
      return meaning.name;
    case "unknown":
      return "";
  }
}

/** Holds across analyses too: two programs may share a file. */
export function isSameEntity(one: Entity, other: Entity | undefined): boolean {
  return (
    one.name === other?.name &&
    one.span?.file === other.span?.file &&
    one.span?.start === other.span?.start
  );
}

/** By key, and in order, so that a later one shadows an earlier one of its name. */
export function topLevelEntities(
  program: TypedProgram,
  typeNames: readonly string[],
): Map<string, Entity> {
  const entities = new Map<string, Entity>();
  const add = (meaning: Meaning, entity: Entity): void => void entities.set(keyOf(meaning), entity);
  for (const name of typeNames) add({ kind: "type", name }, { kind: "type", name });
  for (const dataType of program.dataTypes) {
    const { name, span, doc } = dataType;
    add({ kind: "type", name }, { kind: "type", name: writtenName(name), span, dataType, doc });
    dataType.constructors.forEach((variant, tag) => {
      const type = functionOf(variant.fields, typeDeclaredBy(dataType));
      add(
        { kind: "constructor", type: name, tag },
        { kind: "constructor", name: variant.name, span: variant.span, type, dataType, doc },
      );
    });
  }
  for (const definition of program.definitions) {
    const { id, name } = definition.binder;
    if (name !== "_") add({ kind: "global", id }, globalEntity(definition));
  }
  return entities;
}

function globalEntity({ binder: { name, span, type }, doc }: Definition): Entity {
  return { kind: "global", name, span, type, doc };
}

function typeDeclaredBy({ name, parameters }: DataType): Type {
  return { kind: "constructed", name, args: parameters.map((id) => ({ kind: "variable", id })) };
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
  const variants = dataType.constructors.map(({ name, fields }) =>
    fields.length === 0 ? name : `${name}(${fields.map(print).join(", ")})`,
  );
  return [`type ${head} =`, ...variants].join("\n  | ");
}
