/** Writes source text. Every expression is an atom, so that it can stand anywhere. */
import { writeType, type Constructor, type Type } from "./types.js";

export interface Variable {
  readonly name: string;
  readonly type: Type;
}

export function call(callee: string, ...args: string[]): string {
  return `(${[callee, ...args].join(" ")})`;
}

/** Serves for a pattern too. */
export function construct(name: string, fields: readonly string[]): string {
  if (name === "Nil") return "[]";
  if (name === "Cons") return `(${fields.join(" :: ")})`;
  return fields.length === 0 ? name : `(${name}(${fields.join(", ")}))`;
}

/** A value or a pattern of a data type, which may be a record. */
export function build({ name, labels }: Constructor, fields: readonly string[]): string {
  if (labels === undefined) return construct(name, fields);
  return `{ ${labels.map((label, index) => `${label} = ${fields[index]}`).join(", ")} }`;
}

export function lambda(params: readonly Variable[], body: string): string {
  return `(fun ${namesOf(params).join(" ")} -> ${body})`;
}

export function conditional(condition: string, whenTrue: string, whenFalse: string): string {
  return `(if ${condition} then ${whenTrue} else ${whenFalse})`;
}

export function letIn(pattern: string, value: string, body: string): string {
  return `(let ${pattern} = ${value} in ${body})`;
}

export type Arm = readonly [pattern: string, body: string];

export function match(subject: string, arms: readonly Arm[]): string {
  const written = arms.map(([pattern, body]) => `\n    | ${pattern} -> ${body}`);
  return `(match ${subject} with${written.join("")})`;
}

export function annotated(expression: string, type: Type): string {
  return `(${expression} : ${writeType(type)})`;
}

export function namesOf(variables: readonly Variable[]): string[] {
  return variables.map((variable) => variable.name);
}

export function typesOf(variables: readonly Variable[]): Type[] {
  return variables.map((variable) => variable.type);
}
