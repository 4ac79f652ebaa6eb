/** The rules for forms that are short for others. */
import type { Context, Rule } from "../context.js";
import { WORDS } from "../leaves.js";
import type { Callable } from "../library.js";
import { A, arrow, BOOL, FLOAT, INT, list, ORDERED_TYPES, UNIT, variablesOf } from "../types.js";
import type { Type } from "../types.js";
import { callOneOf } from "./calls.js";

function sections(operators: string, type: Type): Callable[] {
  const shared = { type, generics: variablesOf(type), arity: 2, cost: 1 };
  return operators.split(" ").map((operator) => ({ ...shared, name: `(${operator})` }));
}

const SECTIONS: readonly Callable[] = [
  ...ORDERED_TYPES.flatMap((type) => sections("+", arrow(type, type, type))),
  ...ORDERED_TYPES.flatMap((type) => sections("< <= > >=", arrow(type, type, BOOL))),
  ...sections("- *", arrow(INT, INT, INT)),
  ...sections("- * /", arrow(FLOAT, FLOAT, FLOAT)),
  ...sections("== !=", arrow(A, A, BOOL)),
  ...sections("&& ||", arrow(BOOL, BOOL, BOOL)),
  ...sections("::", arrow(A, list(A), list(A))),
];

function pipe(type: Type, context: Context): string {
  const types = [...context.chance.several(1, 2, () => context.someType()), type];
  const stages = types.map((each, index) =>
    context.expression(index === 0 ? each : arrow(types[index - 1], each)),
  );
  return `(${stages.join(" >> ")})`;
}

function interpolation(_type: Type, context: Context): string {
  const { chance } = context;
  // A string stays on one line.
  const hole = (): string => context.expression(context.someType()).replace(/\n\s*/g, " ");
  const pieces = chance.several(1, 2, () => `\\(${hole()})${chance.pick(WORDS)}`);
  return `"${chance.pick(WORDS)}${pieces.join("")}"`;
}

export const SUGAR_RULES: readonly Rule[] = [
  { construct: "forward pipe", weight: 2, write: pipe },
  { construct: "interpolation", weight: 14, only: "String", write: interpolation },
  {
    construct: "operator as a function",
    weight: 5,
    write: (type, context) => callOneOf(SECTIONS, type, context),
  },
  {
    construct: "sequence",
    weight: 1,
    write: (type, context) => `(${context.expression(UNIT)}; ${context.expression(type)})`,
  },
];
