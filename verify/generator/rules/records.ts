/**
 * Records. One is a data type with a single constructor, so the other rules build and match it.
 * Each has a field that no other has, which settles the type of a literal or a full pattern.
 */
import type { Context, Rule } from "../context.js";
import { annotated, letIn, type Variable } from "../syntax.js";
import { A, array, INT, sameType, STRING, writeType, type Type } from "../types.js";
import { changedArray } from "./array-rules.js";
import { addDataType } from "./data-types.js";

const SHARED_LABELS = ["hero", "score", "board", "extra"];

/** A field, or a field of a field. */
interface Field {
  readonly path: readonly string[];
  readonly type: Type;
}

/** Gives an instance of the new type. */
export function declareRecord(context: Context, mayNest = true): Type {
  const { chance, program } = context;
  const inner = mayNest && chance.percent(45) ? [declareRecord(context, false)] : [];
  const parameters = chance.percent(30) ? [A] : [];
  const plainField = (): Type =>
    chance.pick([INT, STRING, array(context.newType(0)), context.newType(0), context.newType(1)]);
  const given = [...inner, ...parameters];
  const others = chance.several(given.length > 0 ? 0 : 1, 3 - given.length, plainField);
  const fields = chance.shuffled([...given, ...others]);
  const shared = chance.shuffled(SHARED_LABELS).slice(0, fields.length - 1);
  const labels = chance.shuffled([program.freshName("own"), ...shared]);

  const name = program.freshName("Record");
  const heading = [name, ...parameters.map((each) => each.name)].join(" ");
  const written = labels.map((label, index) => `${label} : ${writeType(fields[index])}`);
  program.declarations.push(`type ${heading} = { ${written.join(", ")} }`);
  program.note(parameters.length > 0 ? "generic record type" : "record type");
  const [instance] = addDataType(
    { name, parameters, constructors: [{ name, fields, labels }] },
    context,
  );
  return instance;
}

/** Empty unless the type is a record. */
function fieldsOf(type: Type, { program }: Context): Field[] {
  return program
    .constructorsOf(type)
    .flatMap(({ fields, labels = [] }) =>
      labels.map((label, index) => ({ path: [label], type: fields[index] })),
    );
}

/** Fields that do not overlap. One that is a record may give way to its own fields. */
function someFields(type: Type, context: Context): Field[] {
  return fieldsOf(type, context).flatMap((field) => {
    const inner = context.chance.percent(75) ? someFields(field.type, context) : [];
    if (inner.length === 0) return [field];
    return inner.map(({ path, type }) => ({ path: [...field.path, ...path], type }));
  });
}

export function isRecord(type: Type, context: Context): boolean {
  return fieldsOf(type, context).length > 0;
}

/** The variable, annotated if the label alone does not tell its type. */
function settled({ name, type }: Variable, label: string): string {
  return SHARED_LABELS.includes(label) ? annotated(name, type) : name;
}

/** A version of a record in which `change` gives some fields, from a read of the old field. */
export function changedRecord(
  record: Variable,
  context: Context,
  change: (old: Variable) => string,
): string {
  const { chance, program } = context;
  const fields = chance.shuffled(someFields(record.type, context)).slice(0, chance.between(1, 3));
  const changes = fields.map(({ path, type }) => {
    if (path.length > 1) program.note("nested record update");
    const old = { name: `(${[record.name, ...path].join(".")})`, type };
    return `${path.join(".")} = ${change(old)}`;
  });
  return `{ ${settled(record, fields[0].path[0])} with ${changes.join(", ")} }`;
}

function update(type: Type, context: Context): string | undefined {
  if (!isRecord(type, context)) return undefined;
  const record = context.program.variable(type, "r");
  const changed = changedRecord(record, context, (old) => {
    if (old.type.name === "Array" && context.chance.percent(70)) return changedArray(old, context);
    if (old.type.name === "String") return `(${old.name} + ${context.expression(STRING)})`;
    return context.with(record, old).expression(old.type);
  });
  return letIn(record.name, context.expression(type), changed);
}

function read(type: Type, context: Context): string | undefined {
  const { chance, program } = context;
  const fitting = (holder: Type): Field[] =>
    [...fieldsOf(holder, context), ...someFields(holder, context)].filter((field) =>
      sameType(field.type, type),
    );
  const records = context.variables.filter((each) => isRecord(each.type, context));
  const variable = chance.pickIfAny(records.filter((each) => fitting(each.type).length > 0));
  const holder = variable?.type ?? (chance.percent(15) ? chance.pick(program.ownTypes) : undefined);
  const field = holder && chance.pickIfAny(fitting(holder));
  if (holder === undefined || field === undefined) return undefined;

  const { path } = field;
  const subject = variable
    ? settled(variable, path[0])
    : annotated(context.expression(holder), holder);
  if (chance.percent(85)) return `(${[subject, ...path].join(".")})`;
  program.note("field pattern without a value");
  return letIn(`{ ${path[0]} }`, subject, path.join("."));
}

/** Gives the fields in any order, and may give one by a variable of its name. */
function literal(type: Type, context: Context): string | undefined {
  const fields = context.chance.shuffled(fieldsOf(type, context));
  if (fields.length === 0) return undefined;
  const labels = fields.map(({ path }) => path[0]);
  const values = fields.map((field) => context.expression(field.type));
  const written = labels.map((label, index) => `${label} = ${values[index]}`);
  if (context.chance.percent(70)) return `{ ${written.join(", ")} }`;
  return letIn(labels[0], values[0], `{ ${written.with(0, labels[0]).join(", ")} }`);
}

export const RECORD_RULES: readonly Rule[] = [
  { construct: "record literal", weight: 15, write: literal },
  { construct: "record field", weight: 18, write: read },
  { construct: "record update", weight: 60, write: update },
];
