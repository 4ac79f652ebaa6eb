/** The generator's own types, so that it does not rest on the checker that it tests. */

/** A name is a type's own, `->`, `*`, or a variable such as `'a`. */
export interface Type {
  readonly name: string;
  readonly args: readonly Type[];
}

export interface Constructor {
  readonly name: string;
  readonly fields: readonly Type[];
  /** The names of the fields, if it is a record's. */
  readonly labels?: readonly string[];
}

export interface Alias {
  readonly name: string;
  readonly parameters: readonly string[];
  readonly type: Type;
}

export interface DataType {
  readonly name: string;
  readonly parameters: readonly Type[];
  /** The first is never recursive. */
  readonly constructors: readonly Constructor[];
}

export function named(name: string, ...args: Type[]): Type {
  return { name, args };
}

export const INT = named("Int");
export const FLOAT = named("Float");
export const BOOL = named("Bool");
export const STRING = named("String");
export const UNIT = named("Unit");
export const [A, B] = ["'a", "'b"].map((name) => named(name));
export const ORDERED_TYPES: readonly Type[] = [INT, FLOAT, STRING];

export const list = (item: Type): Type => named("List", item);
export const array = (element: Type): Type => named("Array", element);
export const option = (item: Type): Type => named("Option", item);
export const pair = (first: Type, second: Type): Type => named("*", first, second);
export const sync = (left: Type, right: Type): Type => named("Sync", left, right);
export const dict = (key: Type, value: Type): Type => named("Dict", key, value);
export const signal = (head: Type): Type => named("Signal", head);
export const later = (value: Type): Type => named("Later", value);
export const delayed = (value: Type): Type => named("Delayed", value);
export const channel = (value: Type): Type => named("Chan", value);

/** The type of a curried function; the last type is its result. */
export function arrow(...types: Type[]): Type {
  return types.reduceRight((to, from) => named("->", from, to));
}

export function isVariable(type: Type): boolean {
  return type.name.startsWith("'");
}

export function isScalar(type: Type): boolean {
  return [INT, FLOAT, BOOL, UNIT].some((scalar) => scalar.name === type.name);
}

export function sameType(left: Type, right: Type): boolean {
  return left.name === right.name && left.args.every((arg, i) => sameType(arg, right.args[i]));
}

export function sizeOf(type: Type): number {
  return type.args.reduce((size, arg) => size + sizeOf(arg), 1);
}

export function variablesOf(type: Type): string[] {
  return isVariable(type) ? [type.name] : [...new Set(type.args.flatMap(variablesOf))];
}

export function substitute(type: Type, choices: ReadonlyMap<string, Type>): Type {
  return choices.get(type.name) ?? { ...type, args: type.args.map((a) => substitute(a, choices)) };
}

/** The choice of generics that turns a scheme into a type, if there is one. */
export function instantiate(
  scheme: Type,
  generics: readonly string[],
  type: Type,
): Map<string, Type> | undefined {
  const choices = new Map<string, Type>();
  const fits = (general: Type, wanted: Type): boolean => {
    if (!generics.includes(general.name)) {
      return general.name === wanted.name && general.args.every((a, i) => fits(a, wanted.args[i]));
    }
    if (!choices.has(general.name)) choices.set(general.name, wanted);
    return sameType(substitute(general, choices), wanted);
  };
  return fits(scheme, type) ? choices : undefined;
}

function abbreviated(type: Type, aliases: readonly Alias[]): Type {
  for (const { name, parameters, type: meaning } of aliases) {
    const choices = instantiate(meaning, parameters, type);
    if (choices) return named(name, ...parameters.map((parameter) => choices.get(parameter)!));
  }
  return type;
}

/** Always an atom, so it needs no parentheses where it is used. */
export function writeType(type: Type, aliases: readonly Alias[] = []): string {
  const { name, args } = abbreviated(type, aliases);
  const written = args.map((arg) => writeType(arg, aliases));
  if (name === "->" || name === "*") return `(${written.join(` ${name} `)})`;
  if (args.length === 0) return name;
  return args.length === 1 ? `(${name} ${written[0]})` : `(${name} (${written.join(", ")}))`;
}

export const BUILT_IN_DATA: readonly DataType[] = [
  {
    name: "Option",
    parameters: [A],
    constructors: [
      { name: "None", fields: [] },
      { name: "Some", fields: [A] },
    ],
  },
  {
    name: "List",
    parameters: [A],
    constructors: [
      { name: "Nil", fields: [] },
      { name: "Cons", fields: [A, list(A)] },
    ],
  },
  {
    name: "Sync",
    parameters: [A, B],
    constructors: [
      { name: "Left", fields: [A] },
      { name: "Right", fields: [B] },
      { name: "Both", fields: [A, B] },
    ],
  },
  {
    name: "Result",
    parameters: [A, B],
    constructors: [
      { name: "Ok", fields: [A] },
      { name: "Error", fields: [B] },
    ],
  },
];
