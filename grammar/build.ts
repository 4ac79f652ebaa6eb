/** The actions of the grammar that build nodes. */
import { type Chain, toArray } from "./chain.js";
import type {
  Annotated,
  Capitalised,
  Constant,
  PatternSyntax,
  Range,
  Sequence,
  Syntax,
  TypeSyntax,
  Word,
} from "./tree.js";

export function word<Kind extends string>(kind: Kind, token: Word): Word & { kind: Kind } {
  return { kind, text: token.text, start: token.start, end: token.end };
}

export function constant(type: Constant["type"], token: Word): Constant {
  return { kind: "constant", type, text: token.text, start: token.start, end: token.end };
}

export function qualifiedCapitalised(module: Word, name: Word): Range & Capitalised {
  const text = `${module.text}.${name.text}`;
  return { kind: "capitalised", text, qualified: { module, name }, ...between(module, name) };
}

/** `subject.name` is a member of a module if the subject is a capitalised word, and else a field. */
export function selection(subject: Syntax, name: Word): Syntax {
  const range = between(subject, name);
  if (subject.kind === "capitalised" && subject.qualified === undefined) {
    return { kind: "qualified", module: subject, name, ...range };
  }
  return { kind: "field", record: subject, name, ...range };
}

export function negative(minus: Range, operand: Constant): PatternSyntax {
  return { kind: "prefix", operator: "-", operand, ...between(minus, operand) };
}

export function bracketed<Kind extends "group" | "list", Open, Item>(
  kind: Kind,
  open: Range,
  items: Chain<Open>,
  shut: Range,
  closeItem: (item: Open) => Item,
): Range & Sequence<Kind, Item> {
  return { kind, items: toArray(items).map(closeItem), start: open.start, end: shut.end };
}

/** Juxtaposed items; one alone is itself. */
export function spine<Item extends Range>(
  chain: Chain<Item>,
): Item | (Range & Sequence<"spine", Item>) {
  const items = toArray(chain);
  if (items.length === 1) return items[0];
  return { kind: "spine", items, start: items[0].start, end: items[items.length - 1].end };
}

export function annotated<Item extends Range>(
  subject: Item,
  type: TypeSyntax | null,
): Item | (Range & Annotated<Item>) {
  if (type === null) return subject;
  return { kind: "annotated", subject, type, start: subject.start, end: type.end };
}

/** The alternatives between the bars of a pattern. */
export function pattern(alternatives: Chain<Chain<Chain<PatternSyntax>>>): PatternSyntax {
  const items = toArray(alternatives).map(alternative);
  if (items.length === 1) return items[0];
  return { kind: "or", items, ...between(items[0], items[items.length - 1]) };
}

/** The spines between the `::` of a pattern, grouped to the right. */
function alternative(spines: Chain<Chain<PatternSyntax>>): PatternSyntax {
  return toArray(spines)
    .map((items): PatternSyntax => spine(items))
    .reduceRight((right, left) => ({ kind: "cons", left, right, ...between(left, right) }));
}

/** The products between the arrows of a type, each the spines between its stars. */
export function type(products: Chain<Chain<Chain<TypeSyntax>>>): TypeSyntax {
  return toArray(products)
    .map(product)
    .reduceRight((right, left) => ({ kind: "arrow", left, right, ...between(left, right) }));
}

function product(spines: Chain<Chain<TypeSyntax>>): TypeSyntax {
  return toArray(spines)
    .map((items): TypeSyntax => spine(items))
    .reduceRight((right, left) => ({ kind: "product", left, right, ...between(left, right) }));
}

export function between(first: Range, last: Range): Range {
  return { start: first.start, end: last.end };
}
