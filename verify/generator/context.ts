/** The place where an expression is being written: what is in scope, and how much may go there. */
import type { Chance } from "./chance.js";
import type { ProgramBuilder } from "./program.js";
import type { Variable } from "./syntax.js";
import {
  array,
  arrow,
  BOOL,
  delayed,
  dict,
  FLOAT,
  INT,
  later,
  list,
  option,
  pair,
} from "./types.js";
import { ORDERED_TYPES, sameType, signal, sizeOf, STRING, sync, UNIT, type Type } from "./types.js";

/** One way to write an expression. */
export interface Rule {
  readonly construct: string;
  readonly weight: number;
  /** The name of the only type that it can write, if it cannot write any. */
  readonly only?: string;
  /** Gives nothing, before it has written any part, if it does not apply here. */
  write(type: Type, context: Context): string | undefined;
}

export interface Grammar {
  readonly rules: readonly Rule[];
  /** Writes a smallest expression, where no rule may nest or none applies. */
  leaf(type: Type, context: Context): string;
}

interface Place {
  readonly variables: readonly Variable[];
  /** How many more rules may nest. */
  readonly depth: number;
  /** A guess at how often this place runs for one run of its definition. */
  readonly repeats: number;
}

/** Keeps loops and calls from multiplying into a long run. */
export const COST_LIMIT = 20_000;
const LARGEST_TYPE = 6;

/** A guess at the rounds of a loop, and at what each costs. */
export const ROUNDS = 6;
const ROUND_COST = 200;

export class Context {
  readonly program: ProgramBuilder;
  readonly chance: Chance;
  private readonly grammar: Grammar;
  private readonly place: Place;
  /** Shared by all the places of one definition. */
  private readonly spent: { cost: number };

  constructor(program: ProgramBuilder, grammar: Grammar, place: Place, spent = { cost: 0 }) {
    this.program = program;
    this.chance = program.chance;
    this.grammar = grammar;
    this.place = place;
    this.spent = spent;
  }

  get variables(): readonly Variable[] {
    return this.place.variables;
  }

  get cost(): number {
    return this.spent.cost;
  }

  with(...variables: Variable[]): Context {
    return this.moved({ variables: [...this.variables, ...variables] });
  }

  without(hidden: readonly Variable[]): Context {
    return this.moved({ variables: this.variables.filter((each) => !hidden.includes(each)) });
  }

  repeated(times: number): Context {
    return this.moved({ repeats: this.place.repeats * times });
  }

  atDepth(depth: number): Context {
    return this.moved({ depth });
  }

  canAfford(cost: number): boolean {
    return cost * this.place.repeats <= COST_LIMIT;
  }

  canAffordLoop(): boolean {
    return this.canAfford(ROUND_COST * ROUNDS);
  }

  spend(cost: number): void {
    this.spent.cost += cost * this.place.repeats;
  }

  expression(type: Type): string {
    this.spend(1);
    if (this.place.depth <= 0) return this.grammar.leaf(type, this);
    const inner = this.atDepth(this.place.depth - (this.chance.percent(25) ? 2 : 1));
    let rules = this.grammar.rules.filter(({ only }) => only === undefined || only === type.name);
    while (rules.length > 0) {
      const rule = this.chance.weighted(rules);
      const text = rule.write(type, inner);
      if (text !== undefined) {
        this.program.note(rule.construct);
        return text;
      }
      rules = rules.filter((other) => other !== rule);
    }
    return this.grammar.leaf(type, this);
  }

  /** Prefers the newest variables, so that parameters and fields get used. */
  pickVariable(fits: (type: Type) => boolean): Variable | undefined {
    const fitting = this.variables.filter((variable) => fits(variable.type));
    return this.chance.pickIfAny(this.chance.percent(60) ? fitting.slice(-2) : fitting);
  }

  variableOf(type: Type): Variable | undefined {
    return this.pickVariable((candidate) => sameType(candidate, type));
  }

  /** Often the type of a variable in scope, or a part of it, so that values flow onwards. */
  someType(): Type {
    const known = this.pickVariable((type) => sizeOf(type) <= LARGEST_TYPE)?.type;
    if (known === undefined || this.chance.percent(35)) return this.newType(2);
    return known.args.length > 0 && this.chance.percent(50) ? this.chance.pick(known.args) : known;
  }

  somePlainType(): Type {
    const type = this.someType();
    return this.program.isPlain(type) ? type : this.chance.pick([INT, STRING, list(STRING)]);
  }

  /** The type inside a signal or a `Later` that is in scope, or else any. */
  someTypeInside(wrapper: string): Type {
    const known = this.pickVariable((type) => type.name === wrapper);
    return known !== undefined && this.chance.percent(85) ? known.type.args[0] : this.someType();
  }

  newType(depth: number): Type {
    const { chance, program } = this;
    const simple = (): Type => chance.pick([INT, INT, INT, STRING, STRING, STRING, BOOL, FLOAT]);
    if (depth === 0) return simple();
    const part = (): Type => this.newType(depth - 1);
    const reactive = program.reactive ? 1 : 0;
    const choice = chance.weighted([
      { weight: 14, make: simple },
      { weight: 1, make: () => UNIT },
      { weight: 8, make: () => list(part()) },
      { weight: 5, make: () => array(part()) },
      { weight: 4, make: () => option(part()) },
      { weight: 4, make: () => pair(part(), part()) },
      { weight: 1, make: () => sync(part(), part()) },
      { weight: 2, make: () => dict(chance.pick(ORDERED_TYPES), part()) },
      { weight: 3, make: () => arrow(part(), part()) },
      { weight: 10, make: () => chance.pickIfAny(program.ownTypes) ?? simple() },
      { weight: 3 * reactive, make: () => signal(part()) },
      { weight: reactive, make: () => later(part()) },
      { weight: reactive, make: () => delayed(part()) },
    ]);
    return choice.make();
  }

  private moved(change: Partial<Place>): Context {
    return new Context(this.program, this.grammar, { ...this.place, ...change }, this.spent);
  }
}
