/** The things that can recur, what may shrink in each, and the references between them. */
import { isBuiltin, mapParts } from "../resolve/primitives.js";
import type { DataTypes } from "../resolve/type.js";
import type { Span } from "../support/diagnostics/diagnostic.js";
import type { Pattern, Type } from "../types/typed.js";
import type { Path, Unknowns } from "./facts.js";
import { sizeOfCell, Value } from "./values.js";

/** How far a tuple or record parameter is taken apart, so that each field can shrink by itself. */
const MAX_DEPTH = 3;
const MAX_MEASURES = 96;

/**
 * `sizes` is that of all parameters together. `down` is an `Int`, `up` its negative, and `magnitude`
 * its distance from 0.
 */
export type MeasureKind = "size" | "sizes" | "down" | "up" | "magnitude";

export interface Measure {
  readonly kind: MeasureKind;
  /** As the source names it. */
  readonly name: string;
  readonly value: Value;
  /** Finds what a call passes for it. */
  select(args: readonly Value[]): Value | undefined;
}

/** A function, a loop, or the body of a `delay` or of a top-level value, which nothing calls. */
export interface Routine {
  readonly kind: "function" | "loop" | "body";
  readonly name: string;
  readonly result: Type;
  /** With fewer arguments, a reference is no call. */
  readonly arity: number;
  /** It starts with those of the routine around it, which a reference to it leaves as they are. */
  readonly measures: Measure[];
  readonly inherited: number;
}

export interface Reference {
  readonly from: Routine;
  readonly to: Routine;
  /** Absent unless it is a full call. */
  readonly args?: readonly Value[];
  readonly path: Path;
  readonly span: Span;
}

export interface Parameter {
  readonly name: string;
  readonly type: Type;
  readonly pattern?: Pattern;
}

export function hasSize(type: Type): boolean {
  return !isBuiltin(type, "Int", "Float", "Bool", "Unit", "->");
}

export function parameterOf(pattern: Pattern, otherwise: string): Parameter {
  const name = pattern.kind === "bind" ? `\`${pattern.binder.name}\`` : otherwise;
  return { name, type: pattern.type, pattern };
}

/** The types of the fields, if all values of the type have one shape. */
function fixedFields(type: Type, dataTypes: DataTypes): readonly Type[] {
  if (type.kind !== "constructed") return [];
  if (isBuiltin(type, "*")) return type.args;
  const declared = dataTypes.of(type);
  if (declared?.constructors.length !== 1) return [];
  const filled = (part: Type): Type =>
    part.kind === "variable"
      ? (type.args[declared.parameters.indexOf(part.id)] ?? part)
      : mapParts(part, filled);
  return declared.constructors[0].fields.map(filled);
}

function fieldPatterns(pattern: Pattern | undefined): readonly Pattern[] {
  if (pattern?.kind === "pair") return [pattern.first, pattern.second];
  return pattern?.kind === "constructor" ? pattern.fields : [];
}

/** Adds the measures of the parameters to the routine, and gives their values. */
export function addParameters(
  { measures }: Routine,
  parameters: readonly Parameter[],
  unknowns: Unknowns,
  dataTypes: DataTypes,
): Value[] {
  function add(
    { name, type, pattern }: Parameter,
    select: Measure["select"],
    depth: number,
  ): Value {
    const first = measures.length;
    const origins = new Set<number>();
    const value = new Value(unknowns, origins);
    const kinds: MeasureKind[] = isBuiltin(type, "Int") ? ["down", "up", "magnitude"] : ["size"];
    for (const kind of kinds) measures.push({ kind, name, value, select });

    const types = fixedFields(type, dataTypes);
    if (types.length > 0 && depth < MAX_DEPTH && measures.length < MAX_MEASURES) {
      const fields = types.map((fieldType, at) => {
        const written = fieldPatterns(pattern).at(at);
        const unnamed = `part ${at + 1} of ${name}`;
        const field = written ? parameterOf(written, unnamed) : { name: unnamed, type: fieldType };
        return add(field, (args) => select(args)?.fields(0, types.length)[at], depth + 1);
      });
      value.withFields(0, fields);
      for (const field of fields) field.placeInside(value);
    }
    for (let place = first; place < measures.length; place++) {
      if (measures[place].kind !== "magnitude") origins.add(place);
    }
    return value;
  }
  const values = parameters.map((parameter, at) => add(parameter, (args) => args.at(at), 0));

  const sized = parameters.flatMap(({ type }, at) => (hasSize(type) ? [at] : []));
  const together = (args: readonly Value[]): Value =>
    new Value(unknowns, new Set(), { size: sizeOfCell(sized.map((at) => args[at])) });
  if (sized.length > 1) {
    const select: Measure["select"] = (args) =>
      args.length < values.length ? undefined : together(args);
    measures.push({ kind: "sizes", name: "all arguments", value: together(values), select });
  }
  return values;
}
