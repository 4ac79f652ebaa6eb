/** What importers can tell of a module, as text. While it stays the same, so do their checks. */
import type { ModuleNames } from "../../resolve/modules/module-names.js";
import type { ParsedFile } from "../../syntax/parse.js";
import type { Environment, ValueEntry } from "../environment.js";
import type { Type } from "../typed.js";

/** Where a thing is written, and what is said of it, is read only from its own module. */
function withoutPlaces(key: string, value: unknown): unknown {
  return key === "span" || key === "doc" || key === "home" ? undefined : value;
}

/** The numbers of type variables move with each edit, so they are given by their position. */
function spellValue({ symbol, scheme, traits }: ValueEntry): unknown[] {
  const positions = new Map(scheme.generics.map(({ id }, position) => [id, position]));
  const spell = (type: Type): unknown => {
    if (type.kind === "variable") return positions.get(type.id) ?? `${type.id}`;
    if (type.kind === "function") return ["->", spell(type.from), spell(type.to)];
    return [type.symbol.id, ...type.args.map(spell)];
  };
  const operands = scheme.generics.map((generic) => generic.operands);
  return [symbol.id, symbol.name, traits, scheme.arity, operands, spell(scheme.type)];
}

/** It concerns only those that import the module themselves. */
export function signatureOfNames(file: ParsedFile, own: Environment, names: ModuleNames): string {
  const hidden = Object.values(names.hidden).map((byName) => [...byName]);
  const doubts = [[...names.doubted], file.damagedNames, file.complete];
  return JSON.stringify([own.values.map(spellValue), hidden, doubts]);
}

/** It concerns indirect importers too, since a value can be handed up to them. */
export function signatureOfTypes({ types, constructors, records }: Environment): string {
  return JSON.stringify([types, constructors, records], withoutPlaces);
}
