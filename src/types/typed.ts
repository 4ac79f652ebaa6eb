/**
 * The typed source: what type inference hands to the lowering, the evaluator and the editor.
 * It is plain JSON data, so that the checked library can be stored at build time. Every name is
 * resolved, every type is final, and annotations and parentheses are gone. A type
 * variable is always one that an enclosing binder generalises.
 */
import type { Literal } from "../resolve/primitives.js";
import type { BinaryOperator, ReactiveForm } from "../resolve/resolved.js";
import type { Constructor, DataType, Type } from "../resolve/type.js";
import type { Span } from "../support/diagnostics/diagnostic.js";
import type { ValueSymbol } from "../support/symbols.js";
import type { ForeignFunction } from "../ir/foreign.js";

export type { BinaryOperator, Constructor, DataType, Literal, ReactiveForm, Type };

/** Where a name is bound. Its id is unique in the program, among globals and locals alike. */
export interface Binder {
  readonly id: number;
  readonly name: string;
  readonly type: Type;
  /** The type variables that each use instantiates; empty unless the binder is polymorphic. */
  readonly generics: readonly number[];
  readonly span: Span;
}

interface Node {
  readonly type: Type;
  readonly span: Span;
}

export type Pattern = Node & PatternForm;

/** A pattern `p :: q` on a list is the constructor `Cons`. */
export type PatternForm =
  | { readonly kind: "wildcard" }
  /** A repeat has the id of the binder that an earlier alternative of an `or` gave the name. */
  | { readonly kind: "bind"; readonly binder: Binder; readonly isRepeat?: true }
  /** The first alternative that fits binds the names. All bind the same. */
  | { readonly kind: "or"; readonly alternatives: readonly Pattern[] }
  | { readonly kind: "literal"; readonly literal: Literal }
  | { readonly kind: "pair"; readonly first: Pattern; readonly second: Pattern }
  | { readonly kind: "list"; readonly items: readonly Pattern[] }
  | { readonly kind: "constructor"; readonly tag: number; readonly fields: readonly Pattern[] }
  | { readonly kind: "signal"; readonly head: Pattern; readonly tail: Pattern }
  | { readonly kind: "string"; readonly first: Pattern; readonly rest: Pattern };

export type Expression = Node & ExpressionForm;

export type ExpressionForm =
  | { readonly kind: "literal"; readonly literal: Literal }
  /**
   * `typeArguments` has one type for each of the binder's generics. That holds for a recursive
   * use too, where they are types over the generics of the definition that the use stands in.
   */
  | { readonly kind: "local"; readonly id: number; readonly typeArguments: readonly Type[] }
  | { readonly kind: "global"; readonly id: number; readonly typeArguments: readonly Type[] }
  /** `__name a b`, which only the built-ins may write. Its type is whatever they say it is. */
  | { readonly kind: "intrinsic"; readonly name: string; readonly args: readonly Expression[] }
  | { readonly kind: "lambda"; readonly params: readonly Pattern[]; readonly body: Expression }
  /** The callee and all arguments are evaluated, left to right, before the first is applied. */
  | { readonly kind: "apply"; readonly callee: Expression; readonly args: readonly Expression[] }
  /** Always has every field: a bare or partly applied constructor is wrapped in a lambda. */
  | { readonly kind: "construct"; readonly tag: number; readonly fields: readonly Expression[] }
  | { readonly kind: "pair"; readonly first: Expression; readonly second: Expression }
  | { readonly kind: "list"; readonly items: readonly Expression[] }
  /** A run of `let … in` is one node, so that its length is not a depth. */
  | { readonly kind: "let"; readonly bindings: readonly Binding[]; readonly body: Expression }
  | {
      readonly kind: "if";
      readonly condition: Expression;
      readonly whenTrue: Expression;
      readonly whenFalse: Expression;
    }
  | { readonly kind: "match"; readonly subject: Expression; readonly arms: readonly Arm[] }
  | {
      readonly kind: "binary";
      readonly operator: BinaryOperator;
      readonly left: Expression;
      readonly right: Expression;
    }
  | { readonly kind: "unary"; readonly operator: "!" | "-"; readonly operand: Expression }
  | { readonly kind: "delay"; readonly body: Expression }
  | { readonly kind: "reactive"; readonly form: ReactiveForm; readonly args: readonly Expression[] }
  | {
      readonly kind: "loop";
      readonly variables: readonly LoopVariable[];
      readonly body: Expression;
    }
  /** `next` and `break` have the type of their loop. */
  | { readonly kind: "next"; readonly args: readonly Expression[] }
  | { readonly kind: "break"; readonly value: Expression }
  | { readonly kind: "index"; readonly array: Expression; readonly indices: readonly Expression[] }
  | {
      readonly kind: "with";
      readonly parts: readonly WithPart[];
      readonly operation: "genarray" | "modarray" | "fold" | "genblocks";
      readonly args: readonly Expression[];
    };

/** Only a binding whose pattern is a plain name is polymorphic or recursive. */
export interface Binding {
  readonly pattern: Pattern;
  /** A lambda, if the binding is recursive. */
  readonly value: Expression;
  readonly recursive: boolean;
}

export interface Arm {
  readonly pattern: Pattern;
  /** Evaluated once if the pattern fits. If it is false, the next arm is tried. */
  readonly guard?: Expression;
  readonly body: Expression;
}

export interface LoopVariable {
  readonly binder: Binder;
  readonly initial: Expression;
}

export interface WithPart {
  readonly lower: Expression;
  /** A list of names and wildcards, or one name or wildcard for the whole index. */
  readonly index: Pattern;
  readonly upper: Expression;
  readonly body: Expression;
}

/** A top-level `let` or `fun`. It is a function if its value is a lambda. */
export interface Definition {
  /** It has the id of the binder, and stays with the copies that get binders of their own. */
  readonly symbol: ValueSymbol;
  readonly binder: Binder;
  readonly value: Expression;
  readonly markedEffectful: boolean;
  /** As they are written, such as `@total`. */
  readonly attributes: readonly string[];
  readonly doc?: string;
  /** The C that its value calls, if it is an `@extern` function or constant. */
  readonly foreign?: ForeignFunction;
}

/** A `@test` function. */
export interface Test {
  readonly name: string;
  /** `name ()`, of type Bool or Unit, placed at the name. */
  readonly call: Expression;
}

export interface TypedProgram {
  readonly dataTypes: readonly DataType[];
  /** Of the library and the user. Those that are not functions stand in initialisation order. */
  readonly definitions: readonly Definition[];
  /** `entry ()`, with its type variables decided. Absent if the program has no `entry`. */
  readonly main?: Expression;
  /** Those of each file stand in the order of its text. */
  readonly tests?: readonly Test[];
}
