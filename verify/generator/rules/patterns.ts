import type { Context } from "../context.js";
import { literal } from "../leaves.js";
import { build, namesOf, type Variable } from "../syntax.js";
import { later, sameType, type Constructor, type Type } from "../types.js";

export interface Pattern {
  readonly text: string;
  readonly variables: readonly Variable[];
}

/** A pattern that may fail, and that looks at most `depth` constructors deep. */
export function somePattern(type: Type, depth: number, context: Context): Pattern {
  const first = singlePattern(type, depth, context);
  if (depth === 0 || context.chance.percent(85)) return first;
  context.program.note("or-pattern");
  return either(first, singlePattern(type, depth, context));
}

/** Both sides must bind the same names, so a name with no partner of its type becomes `_`. */
function either(left: Pattern, right: Pattern): Pattern {
  const names = new Map([...left.variables, ...right.variables].map(({ name }) => [name, "_"]));
  const variables: Variable[] = [];
  for (const variable of left.variables) {
    const partner = right.variables.findLast(
      ({ name, type }) => names.get(name) === "_" && sameType(type, variable.type),
    );
    if (partner === undefined) continue;
    names.set(variable.name, variable.name).set(partner.name, variable.name);
    variables.push(variable);
  }
  const text = `(${left.text} | ${right.text})`.replace(/\w+/g, (word) => names.get(word) ?? word);
  return { text, variables };
}

function singlePattern(type: Type, depth: number, context: Context): Pattern {
  const { chance, program } = context;
  if (depth === 0) return namePattern(type, context);
  const part = (partType: Type): Pattern => {
    if (depth === 1 || chance.percent(60)) return namePattern(partType, context);
    program.note("nested pattern");
    return somePattern(partType, depth - 1, context);
  };
  const [first] = type.args;
  switch (type.name) {
    case "Int":
      return { text: chance.pick(["0", "1", "2", "3", "0x7", "(-1)"]), variables: [] };
    case "String":
      if (chance.percent(50)) return { text: literal(type, chance) ?? "_", variables: [] };
      program.note("string pattern");
      return joined([part(type), part(type)], (parts) => `(${parts.join(" :: ")})`);
    case "Bool":
    case "Unit":
      return { text: literal(type, chance) ?? "_", variables: [] };
    case "*":
      return joined(type.args.map(part), (parts) => `(${parts.join(", ")})`);
    case "Signal":
      program.note("signal pattern");
      return joined(
        [part(first), namePattern(later(type), context)],
        (parts) => `(${parts.join(" :: ")})`,
      );
  }
  if (type.name === "List" && chance.percent(30)) {
    const items = chance.several(1, 3, () => part(first));
    return joined(items, (parts) => `[${parts.join(", ")}]`);
  }
  const constructor = chance.pickIfAny(program.constructorsOf(type));
  if (constructor === undefined) return namePattern(type, context);
  const { fields, labels } = constructor;
  if (labels === undefined) return joined(fields.map(part), (parts) => build(constructor, parts));
  program.note("record pattern");
  const given = chance.shuffled([...labels.keys()]).slice(0, chance.between(1, labels.length));
  const partial = { ...constructor, labels: given.map((index) => labels[index]) };
  return joined(
    given.map((index) => part(fields[index])),
    (parts) => build(partial, parts),
  );
}

/** A pattern that every value fits. */
export function totalPattern(type: Type, context: Context): Pattern {
  if (type.name === "Signal") return somePattern(type, 1, context);
  const record = context.program.constructorsOf(type).find(({ labels }) => labels !== undefined);
  if (record && context.chance.percent(40)) return constructorPattern(record, context);
  if (type.name !== "*") return namePattern(type, context);
  const parts = type.args.map((part) => totalPattern(part, context));
  return joined(parts, (texts) => `(${texts.join(", ")})`);
}

/** Names every field. */
export function constructorPattern(constructor: Constructor, context: Context): Pattern {
  const variables = constructor.fields.map((field) => context.program.variable(field));
  return { text: build(constructor, namesOf(variables)), variables };
}

function namePattern(type: Type, { chance, program }: Context): Pattern {
  if (chance.percent(15)) return { text: "_", variables: [] };
  const variable = program.variable(type);
  return { text: variable.name, variables: [variable] };
}

function joined(parts: readonly Pattern[], write: (texts: string[]) => string): Pattern {
  return {
    text: write(parts.map((part) => part.text)),
    variables: parts.flatMap((part) => part.variables),
  };
}
