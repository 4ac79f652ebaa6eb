/**
 * The syntax tree of one declaration, as it was written: every token can be told from it, and name
 * resolution does the desugaring. Offsets count from the start of the declaration, so a tree stays
 * valid when its text moves. Whether a constructor takes the parentheses after it depends on its
 * fields, so juxtaposed items stay a flat `spine` until names are resolved.
 */

export interface Range {
  readonly start: number;
  readonly end: number;
}

export interface Word extends Range {
  readonly text: string;
}

/** `text` is as written. The sign of a negative number is a `prefix` around it. */
export interface Constant extends Word {
  readonly kind: "constant";
  readonly type: "integer" | "float" | "string" | "bool";
}

export type TypeSyntax = Range &
  (
    | { readonly kind: "variable"; readonly text: string }
    | { readonly kind: "capitalised"; readonly text: string }
    | { readonly kind: "spine"; readonly items: readonly TypeSyntax[] }
    | { readonly kind: "group"; readonly items: readonly TypeSyntax[] }
    | { readonly kind: "product" | "arrow"; readonly left: TypeSyntax; readonly right: TypeSyntax }
  );

/** The forms without parts, which patterns and expressions share. */
type Leaf =
  | Constant
  | { readonly kind: "name"; readonly text: string }
  | { readonly kind: "capitalised"; readonly text: string };

/** A group is whatever stands in parentheses. */
export interface Sequence<Kind, Item> {
  readonly kind: Kind;
  readonly items: readonly Item[];
}

export interface Annotated<Item> {
  readonly kind: "annotated";
  readonly subject: Item;
  readonly type: TypeSyntax;
}

export type PatternSyntax = Range &
  (
    | Leaf
    | Sequence<"spine", PatternSyntax>
    | Sequence<"group", PatternSyntax>
    | Sequence<"list", PatternSyntax>
    | Annotated<PatternSyntax>
    | { readonly kind: "prefix"; readonly operator: "-"; readonly operand: Constant }
    | { readonly kind: "cons"; readonly left: PatternSyntax; readonly right: PatternSyntax }
  );

export type InfixOperator =
  | ("||" | "&&" | "::" | "|>")
  | ("==" | "!=" | "<" | "<=" | ">" | ">=")
  | ("+" | "-" | "*" | "/" | "%");

export type FormWord = "wait" | "tail" | "watch" | "delay" | "sync" | "laterapp" | "ostar";

export type WithOperation = "genarray" | "modarray" | "fold" | "genblocks";

export type Syntax = Range &
  (
    | Leaf
    | Sequence<"spine", Syntax>
    | Sequence<"group", Syntax>
    | Sequence<"list", Syntax>
    | Annotated<Syntax>
    | { readonly kind: "never" }
    | { readonly kind: "qualified"; readonly module: Word; readonly name: Word }
    /** This and `with` stand only at the head of a spine, and their operands follow. */
    | { readonly kind: "form"; readonly text: FormWord }
    | {
        readonly kind: "with";
        readonly parts: readonly PartSyntax[];
        readonly hasLastSemicolon: boolean;
        readonly operation: WithOperation;
      }
    | { readonly kind: "index"; readonly array: Syntax; readonly indices: readonly Syntax[] }
    | { readonly kind: "prefix"; readonly operator: "!" | "-"; readonly operand: Syntax }
    | {
        readonly kind: "infix";
        readonly operator: InfixOperator;
        readonly left: Syntax;
        readonly right: Syntax;
      }
    | { readonly kind: "lambda"; readonly params: readonly PatternSyntax[]; readonly body: Syntax }
    | { readonly kind: "let"; readonly binding: BindingSyntax; readonly body: Syntax }
    | {
        readonly kind: "if";
        readonly condition: Syntax;
        readonly whenTrue: Syntax;
        readonly whenFalse: Syntax;
      }
    | {
        readonly kind: "match";
        readonly subject: Syntax;
        readonly hasFirstBar: boolean;
        readonly arms: readonly ArmSyntax[];
      }
    | {
        readonly kind: "loop";
        readonly variables: readonly LoopVariableSyntax[];
        readonly body: Syntax;
      }
  );

/** What follows a local `let`. */
export type BindingSyntax = PatternBinding | FunctionSyntax;

export interface PatternBinding {
  readonly kind: "pattern";
  readonly pattern: PatternSyntax;
  readonly annotation: TypeSyntax | null;
  readonly value: Syntax;
}

/** `fun name params = body`, at the top level or after `let`. The annotation is of the whole. */
export interface FunctionSyntax extends Range {
  readonly kind: "function";
  readonly name: Word;
  readonly params: readonly PatternSyntax[];
  readonly annotation: TypeSyntax | null;
  readonly body: Syntax;
}

export interface ArmSyntax {
  readonly pattern: PatternSyntax;
  readonly body: Syntax;
}

export interface LoopVariableSyntax {
  readonly name: Word;
  readonly initial: Syntax;
}

export interface PartSyntax {
  readonly lower: Syntax;
  readonly index: PatternSyntax;
  readonly upper: Syntax;
  readonly body: Syntax;
}

export interface Variant extends Range {
  readonly name: Word;
  readonly fields: readonly TypeSyntax[];
}

export interface TypeDeclaration {
  readonly kind: "type";
  readonly name: Word;
  readonly parameters: readonly Word[];
  /** Whether they are written `('a, 'b)` and not `'a 'b`. */
  readonly areParametersListed: boolean;
  readonly hasFirstBar: boolean;
  readonly variants: readonly Variant[];
}

export interface LetSyntax {
  readonly kind: "value";
  readonly name: Word;
  readonly annotation: TypeSyntax | null;
  readonly value: Syntax;
}

export type ValueDeclaration = (LetSyntax | FunctionSyntax) & {
  /** Such as `@effectful`. */
  readonly attributes: readonly Word[];
};

export type Declaration = TypeDeclaration | ValueDeclaration;
