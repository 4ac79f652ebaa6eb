/** The program as the rule reads it: each function with its cells named, and its plan of reuse. */
import type { DataTypes } from "../resolve/type.js";
import { memo } from "../support/memo.js";
import type { Definition, Expression, Type } from "../types/typed.js";
import { children, freeLocals } from "../types/walk.js";
import type { Form } from "./forms.js";
import { CellNamer } from "./name-cells.js";
import type { Code } from "./values.js";

export function isInPlace({ attributes }: Definition): boolean {
  return attributes.includes("@in_place");
}

export function everyPart(root: Expression): Expression[] {
  const parts = [root];
  for (const part of parts) children(part).forEach((child) => parts.push(child));
  return parts;
}

export class Source {
  private readonly namer: CellNamer;
  private readonly codes = new Map<Definition, Code>();
  private readonly captures = new Map<Expression, Map<number, Type>>();

  /** `definition` finds nothing for a definition that has an error of its own. */
  constructor(
    readonly dataTypes: DataTypes,
    readonly definition: (id: number) => Definition | undefined,
  ) {
    this.namer = new CellNamer(dataTypes);
  }

  /** Nothing for a definition that is no function. */
  codeOf(definition: Definition): Code | undefined {
    if (definition.value.kind !== "lambda") return undefined;
    return memo(this.codes, definition, () => {
      const lambda = this.namer.expression(definition.value) as Form<"lambda">;
      return { lambda, definition, types: new Map(), captured: new Map(), isClosure: false };
    });
  }

  capturesOf(lambda: Expression): ReadonlyMap<number, Type> {
    return memo(this.captures, lambda, () => {
      const free = freeLocals(lambda);
      const uses = everyPart(lambda).filter((part) => part.kind === "local");
      return new Map(uses.filter(({ id }) => free.includes(id)).map(({ id, type }) => [id, type]));
    });
  }

  isUnbuilt(pair: Expression): boolean {
    return this.namer.unbuilt.has(pair);
  }

  nameOf(built: Form<"construct" | "pair">): string {
    if (built.kind === "pair") return "this pair";
    return `\`${this.dataTypes.of(built.type)?.constructors[built.tag].symbol.name}\``;
  }
}
