/** The source between name resolution and inference: every name is an id, and no type is known. */
import type { WithOperation } from "../../grammar/tree.js";
import type { Span } from "../support/diagnostics/diagnostic.js";
import type { ValueSymbol } from "../support/symbols.js";
import type { ConstructorEntry } from "./names.js";
import type { Literal } from "./primitives.js";
import type { Type } from "./type.js";
import type { Label } from "./record-table.js";
import type { ForeignFunction } from "../ir/foreign.js";

export interface Variable {
  readonly id: number;
  readonly name: string;
  readonly span: Span;
}

/** A written type. Its variables are placeholders, which inference replaces with fresh ones. */
export interface Annotation {
  readonly type: Type;
  readonly variables: readonly Variable[];
}

/** A pattern. `invalid` stands where an error was reported, and still binds what is inside it. */
export type Shape = { readonly span: Span } & (
  | { readonly kind: "wildcard" }
  /** A repeat binds, in a later alternative of an `or`, the variable that the first one bound. */
  | { readonly kind: "bind"; readonly variable: Variable; readonly isRepeat?: true }
  | { readonly kind: "or"; readonly alternatives: readonly Shape[] }
  | { readonly kind: "literal"; readonly literal: Literal }
  | { readonly kind: "pair"; readonly first: Shape; readonly second: Shape }
  | { readonly kind: "list"; readonly items: readonly Shape[] }
  | { readonly kind: "record"; readonly fields: readonly Labelled<Shape>[] }
  | {
      readonly kind: "construct";
      readonly entry: ConstructorEntry;
      readonly fields: readonly Shape[];
    }
  | { readonly kind: "cons"; readonly head: Shape; readonly tail: Shape }
  | { readonly kind: "annotated"; readonly subject: Shape; readonly annotation: Annotation }
  | { readonly kind: "invalid"; readonly parts: readonly Shape[] }
);

export type BinaryOperator =
  "+" | "-" | "*" | "/" | "%" | "==" | "!=" | "<" | "<=" | ">" | ">=" | "&&" | "||";

/** `signal` is `head :: tail`. `f |> x` is written out as `laterapp (delay f) x`. */
export type ReactiveForm =
  "signal" | "never" | "wait" | "tail" | "watch" | "sync" | "laterapp" | "ostar";

export type LaterForm = Exclude<ReactiveForm, "signal">;

/** An expression. */
export type Term = { readonly span: Span } & (
  | { readonly kind: "literal"; readonly literal: Literal }
  | { readonly kind: "local" | "global"; readonly id: number; readonly name: string }
  | { readonly kind: "intrinsic"; readonly name: string; readonly args: readonly Term[] }
  | { readonly kind: "lambda"; readonly params: readonly Shape[]; readonly body: Term }
  | { readonly kind: "apply"; readonly callee: Term; readonly args: readonly Term[] }
  | {
      readonly kind: "construct";
      readonly entry: ConstructorEntry;
      readonly fields: readonly Term[];
    }
  | { readonly kind: "pair"; readonly first: Term; readonly second: Term }
  | { readonly kind: "list"; readonly items: readonly Term[] }
  | { readonly kind: "record"; readonly fields: readonly Labelled<Term>[] }
  | { readonly kind: "field"; readonly subject: Term; readonly label: Label }
  | { readonly kind: "update"; readonly subject: Term; readonly changes: readonly Change[] }
  | { readonly kind: "cons"; readonly head: Term; readonly tail: Term }
  | { readonly kind: "annotated"; readonly subject: Term; readonly annotation: Annotation }
  | { readonly kind: "let"; readonly bindings: readonly TermBinding[]; readonly body: Term }
  | {
      readonly kind: "if";
      readonly condition: Term;
      readonly whenTrue: Term;
      readonly whenFalse: Term;
    }
  | {
      readonly kind: "match";
      readonly subject: Term;
      readonly arms: readonly TermArm[];
    }
  | {
      readonly kind: "binary";
      readonly operator: BinaryOperator;
      readonly left: Term;
      readonly right: Term;
    }
  | { readonly kind: "unary"; readonly operator: "!" | "-"; readonly operand: Term }
  | { readonly kind: "delay"; readonly body: Term }
  | { readonly kind: "reactive"; readonly form: LaterForm; readonly args: readonly Term[] }
  | {
      readonly kind: "loop";
      readonly variables: readonly { readonly variable: Variable; readonly initial: Term }[];
      readonly body: Term;
    }
  | { readonly kind: "next"; readonly args: readonly Term[] }
  | { readonly kind: "break"; readonly value: Term }
  | { readonly kind: "index"; readonly array: Term; readonly indices: readonly Term[] }
  | {
      readonly kind: "with";
      readonly parts: readonly TermPart[];
      readonly operation: WithOperation;
      readonly args: readonly Term[];
    }
  | { readonly kind: "invalid"; readonly parts: readonly Term[] }
);

export type TermOf<Kind extends Term["kind"]> = Term & { readonly kind: Kind };

export interface TermBinding {
  readonly pattern: Shape;
  readonly value: Term;
  readonly recursive: boolean;
  /** Whether it was written `value; …`. */
  readonly isStatement?: true;
}

export interface TermArm {
  readonly pattern: Shape;
  readonly guard?: Term;
  readonly body: Term;
}

export interface Labelled<Value> {
  readonly label: Label;
  readonly value: Value;
}

/** `hero.x = value` in an update. */
export interface Change {
  readonly path: readonly Label[];
  readonly value: Term;
}

export interface TermPart {
  readonly lower: Term;
  readonly index: Shape;
  readonly upper: Term;
  readonly body: Term;
}

export interface ResolvedDefinition {
  readonly symbol: ValueSymbol;
  /** Binds the symbol, and has its id. */
  readonly variable: Variable;
  readonly value: Term;
  /** The ids of the top-level names that it mentions. */
  readonly uses: ReadonlySet<number>;
  /** Whether it has an error already, or mentions a declaration that did not parse. */
  readonly isDamaged: boolean;
  readonly markedEffectful: boolean;
  readonly attributes: readonly string[];
  readonly doc?: string;
  readonly foreign?: ForeignFunction;
}

export function withoutAnnotations(term: Term): Term {
  let inner = term;
  while (inner.kind === "annotated") inner = inner.subject;
  return inner;
}
