/**
 * Non-regular types, which hold themselves at another argument. No function can recur over one, so
 * a value is built and matched to a fixed depth. It is also compared and printed, but only its
 * items come into scope for other rules.
 */
import type { Context } from "../context.js";
import { define, type Template } from "./functions.js";
import { leaf } from "../leaves.js";
import { call, conditional, construct, letIn, match, type Arm } from "../syntax.js";
import { A, arrow, BOOL, INT, list, named, option, pair, STRING, writeType } from "../types.js";
import type { Type } from "../types.js";

const MOST_LEVELS = 3;

/** From the items of one level to those of the next. */
const DEEPENINGS: readonly ((item: Type) => Type)[] = [
  (item) => pair(item, item),
  (item) => pair(STRING, item),
  (item) => arrow(INT, item),
  list,
  option,
];

class NestedType {
  private readonly name: string;
  private readonly end: string;
  private readonly level: string;
  private readonly deepen: (item: Type) => Type;
  /** Whether the next level is inside a list. */
  private readonly isBranching: boolean;

  constructor({ chance, program }: Context) {
    this.name = program.freshName("Nest");
    this.end = program.freshName("End");
    this.level = program.freshName("Level");
    this.deepen = chance.pick(DEEPENINGS);
    this.isBranching = chance.percent(30);

    const below = this.of(this.deepen(A));
    const level = `${this.level}('a, ${writeType(this.isBranching ? list(below) : below)})`;
    program.declarations.push(`type ${this.name} 'a = ${this.end} | ${level}`);
  }

  of(item: Type): Type {
    return named(this.name, item);
  }

  build(item: Type, levels: number, context: Context): string {
    if (levels === 0) return this.end;
    const below = this.build(this.deepen(item), levels - 1, context);
    return construct(this.level, [
      context.expression(item),
      this.isBranching ? `[${below}]` : below,
    ]);
  }

  /** Gives a `result` from the items of the first few levels. */
  open(subject: string, item: Type, levels: number, result: Type, context: Context): string {
    if (levels === 0) return context.expression(result);
    const [found, below] = [context.program.variable(item), context.program.freshName("below")];
    const pattern = construct(this.level, [found.name, this.isBranching ? `${below} :: _` : below]);
    const arms: Arm[] = [
      [pattern, this.open(below, this.deepen(item), levels - 1, result, context.with(found))],
      ["_", leaf(result, context)],
    ];
    return match(subject, arms);
  }
}

function nestedType(outer: Context): void {
  const { chance, program } = outer;
  const nested = new NestedType(outer);
  const first = program.variable(outer.newType(0));
  const context = outer.with(first).atDepth(1);
  const type = nested.of(first.type);

  const maker = program.freshName("nest");
  const someValue = (): string => nested.build(first.type, chance.between(1, MOST_LEVELS), context);
  const made = conditional(context.expression(BOOL), someValue(), someValue());
  program.declareFunction(maker, [first.name], arrow(first.type, type), made);

  const [value, found] = [program.freshName("nested"), context.somePlainType()];
  const opened = nested.open(value, first.type, chance.between(1, MOST_LEVELS), found, context);
  const other = chance.percent(50) ? call(maker, leaf(first.type, context)) : someValue();
  const both = `(${value} == ${other}, ${opened})`;
  const shown = program.hasInnerEffects ? letIn("_", call("say", value), both) : both;
  const body = letIn(value, call(maker, first.name), shown);
  const result = pair(BOOL, found);
  define({ name: program.freshName("unnest"), params: [first], result, body }, context);
}

export const NESTED_TYPE_TEMPLATE: Template = {
  construct: "non-regular type",
  weight: 2,
  declare: nestedType,
};
