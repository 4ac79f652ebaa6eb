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

/** The name of a constructor or a type. With a module, `text` is the whole: `Shapes.Circle`. */
export interface Capitalised {
  readonly kind: "capitalised";
  readonly text: string;
  readonly qualified?: { readonly module: Word; readonly name: Word };
}

/** `x = value` in braces. The value is null in `{ x }`, which stands for `{ x = x }`. */
export interface FieldSyntax<Item> {
  readonly name: Word;
  readonly value: Item | null;
}

/** `hero.x = value` after the `with` of an update. The value is null in `{ p with x }`. */
export interface UpdateSyntax {
  readonly path: readonly Word[];
  readonly value: Syntax | null;
}

export type TypeSyntax = Range &
  (
    | { readonly kind: "variable"; readonly text: string }
    | Capitalised
    | { readonly kind: "spine"; readonly items: readonly TypeSyntax[] }
    | { readonly kind: "group"; readonly items: readonly TypeSyntax[] }
    | { readonly kind: "product" | "arrow"; readonly left: TypeSyntax; readonly right: TypeSyntax }
  );

/** The forms without parts, which patterns and expressions share. */
type Leaf = Constant | { readonly kind: "name"; readonly text: string } | Capitalised;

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
    | Sequence<"or", PatternSyntax>
    | { readonly kind: "record"; readonly fields: readonly FieldSyntax<PatternSyntax>[] }
    | { readonly kind: "prefix"; readonly operator: "-"; readonly operand: Constant }
    | { readonly kind: "cons"; readonly left: PatternSyntax; readonly right: PatternSyntax }
  );

export type InfixOperator =
  | ("||" | "&&" | "::" | "|>" | ">>")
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
    | { readonly kind: "record"; readonly fields: readonly FieldSyntax<Syntax>[] }
    | { readonly kind: "field"; readonly record: Syntax; readonly name: Word }
    | {
        readonly kind: "update";
        readonly record: Syntax;
        readonly updates: readonly UpdateSyntax[];
      }
    | { readonly kind: "sequence"; readonly first: Syntax; readonly rest: Syntax }
    | { readonly kind: "section"; readonly operator: InfixOperator | "!" }
    /** One text more than holes. Each text is a whole token, with its quote or parentheses. */
    | {
        readonly kind: "interpolation";
        readonly texts: readonly Word[];
        readonly holes: readonly Syntax[];
      }
    /** The value of `@extern(…) let name : Type`. It has the range of the name. */
    | { readonly kind: "external" }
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
  readonly guard: Syntax | null;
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

export interface FieldDeclaration {
  readonly name: Word;
  readonly type: TypeSyntax;
}

/** Such as `@effectful`, or `@extern("math.h", "cbrt")`. The range is that of the word. */
export interface Attribute extends Word {
  readonly args: readonly Constant[];
}

export type TypeDeclaration = {
  readonly kind: "type";
  readonly attributes: readonly Attribute[];
  readonly name: Word;
  readonly parameters: readonly Word[];
  /** Whether they are written `('a, 'b)` and not `'a 'b`. */
  readonly areParametersListed: boolean;
} & (
  | {
      readonly form: "variants";
      readonly hasFirstBar: boolean;
      readonly variants: readonly Variant[];
    }
  | { readonly form: "record"; readonly fields: readonly FieldDeclaration[] }
  | { readonly form: "alias"; readonly type: TypeSyntax }
  | { readonly form: "external" }
);

export interface LetSyntax {
  readonly kind: "value";
  readonly name: Word;
  readonly annotation: TypeSyntax | null;
  readonly value: Syntax;
}

export type ValueDeclaration = (LetSyntax | FunctionSyntax) & {
  readonly attributes: readonly Attribute[];
};

export type Declaration = TypeDeclaration | ValueDeclaration;

export interface ImportSyntax {
  readonly kind: "import";
  readonly path: Constant;
  /** The name after `as`. */
  readonly alias: Word | null;
  /** Empty if there is no `exposing`. */
  readonly exposing: readonly Word[];
}

/** What the grammar reads at one go. */
export type TopLevel = Declaration | ImportSyntax;
