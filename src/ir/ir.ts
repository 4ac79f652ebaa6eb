/**
 * λRC, the one IR that both back ends run: Figure 2 of the thesis, monomorphic, with join points,
 * loops and explicit tail calls. `docs/machine.md` says what each form does to the heap.
 * Nodes are immutable. Variables, labels, shapes and constants are compared by identity.
 */
import type { Place, Span } from "../support/diagnostics/diagnostic.js";
import type { Lineage } from "./names.js";
import type { Outside, StandingName } from "./outside.js";
import type { PrimitiveName, ValueRepr } from "./primitives.js";

export type { ValueRepr };

/** A `token` is an emptied cell or nothing; a `hole` is the unset end of data being built. */
export type Repr = ValueRepr | "token" | "hole";

/** The most fields of a shape, and the most parameters of a function that a closure names. */
export const MAX_FIELDS = 200;

interface ShapeBase {
  /** For people: two shapes may have one name. */
  readonly name: string;
  /** In source order. A shape without fields has no cell: its value is an immediate. */
  readonly fields: readonly ValueRepr[];
  readonly tag: number;
  /** A note for each field of a data or fused cell. */
  readonly enumerations?: readonly (Enumeration | undefined)[];
}

export interface DataShape extends ShapeBase {
  readonly kind: "data";
  /** Its type has no other constructor, so any value of the type can be taken apart untested. */
  readonly alone?: boolean;
  /** Its type can hold itself, as a list does and a pair does not. */
  readonly recursive?: boolean;
  /** For each field, whether its type has no immediates, so that counting it needs no test. */
  readonly holdsCell?: readonly boolean[];
  /** For each field, whether its type can reach a signal or a channel. Absent, any `ref` can. */
  readonly mayBeReactive?: readonly boolean[];
  /** A note: the names of a record's fields. The link to a further segment has none. */
  readonly labels?: readonly string[];
  /** A note: its type. */
  readonly family?: Family;
}

/** Its fields are the head and the tail. */
export interface SignalShape extends ShapeBase {
  readonly kind: "signal";
  /** Its head can hold an array, and nothing reactive, so to drop that early changes no output. */
  readonly holdsState?: boolean;
}

/** The thesis's `Later` and `Delayed` constructors; `yields` is what advancing or forcing gives. */
export interface ModalShape extends ShapeBase {
  readonly kind: "never" | "wait" | "tail" | "watch" | "laterapp" | "delay" | "ostar";
  readonly yields: ValueRepr;
  /** For a `laterapp` or `ostar`, what its argument yields. */
  readonly takes?: ValueRepr;
}

export interface SyncShape extends ShapeBase {
  readonly kind: "sync";
  readonly left: DataShape;
  readonly right: DataShape;
  readonly both: DataShape;
}

/**
 * A field that holds nothing reactive, and that the cell's code reads only in some cases. A case is
 * a number with a bit for each source that ticked.
 */
export interface SpareField {
  readonly field: number;
  readonly readIn: readonly number[];
}

/** So the cases of a spare field fit in a byte, with a bit for each. */
export const MAX_SPARE_SOURCES = 3;

/** A tree of `laterapp` and `sync` in one cell, advanced by code that the pipeline wrote. */
export interface FusedShape extends ShapeBase {
  readonly kind: "fused";
  /** This many leading fields are `Later` values. The cell ticks when one of them does. */
  readonly sources: number;
  /** Among several sources, those that its code is given only if they ticked. */
  readonly uncaptured?: readonly number[];
  readonly spares?: readonly SpareField[];
  readonly yields: ValueRepr;
  /** The function that consumes the cell and returns what it yields. */
  readonly advance: string;
  /** The function that consumes the cell, known to be unique, and updates the current signal. */
  readonly update?: string;
}

export type Shape = DataShape | SignalShape | ModalShape | SyncShape | FusedShape;

/** A ground data type, as the lowering knew it. */
export interface Family {
  /** Its constructors, by tag. */
  readonly shapes: readonly DataShape[];
  /** The type of a field, if that is data. Found on demand, as types may nest without end. */
  ofField(shape: DataShape, index: number): Family | undefined;
}

/** How the source writes each value of a type that is held as an `int`. */
export type Enumeration = readonly string[];

export interface SourceName {
  readonly name: string;
  readonly origin: "user" | "library";
  /** The function that binds it. Once that is inlined, the name is of no use outside it. */
  readonly scope?: Span;
}

/** They are added to while the variable's function is being written, and not after. */
export interface VariableNotes {
  /** What the source calls its value, the most telling name last. A temporary has none. */
  names?: readonly SourceName[];
  /** Of its own value, or of the head or the elements if it is a signal or an array. */
  enumeration?: Enumeration;
  /** Its type, if that is data with cells. */
  family?: Family;
}

/** Bound once, in one function, where its id is unique. */
export interface Variable extends VariableNotes {
  readonly kind: "variable";
  readonly id: number;
  /** The source name, or a word that describes a temporary. */
  readonly name: string;
  readonly repr: Repr;
}

/** Immortal data. Its fields are literals and earlier constants. */
export interface Constant {
  readonly kind: "constant";
  readonly id: number;
  readonly shape: DataShape;
  readonly fields: readonly Literal[];
}

/** A value that needs no code to make, and is never counted. */
export type Literal =
  | { readonly kind: "int"; readonly value: bigint }
  | { readonly kind: "float"; readonly value: number }
  /** `bytes` holds one character for each byte. */
  | { readonly kind: "string"; readonly bytes: string }
  /** A constructor without fields, in a type that also has cells; or `never`. */
  | { readonly kind: "immediate"; readonly shape: Shape }
  /** A closure that captures nothing. */
  | { readonly kind: "function"; readonly name: string }
  | { readonly kind: "channel"; readonly name: StandingName }
  /** A `ref` that is never read: a field that a hole will set, or a result that is absent. */
  | { readonly kind: "unset" }
  | Constant;

export type Atom = Variable | Literal;

export type Expr =
  | { readonly kind: "call"; readonly callee: string; readonly args: readonly Atom[] }
  /** Consumes the closure and the arguments, of which there may be too few or too many. */
  | { readonly kind: "apply"; readonly closure: Atom; readonly args: readonly Atom[] }
  /** Captures at least one argument and not all. The function borrows no parameter. */
  | { readonly kind: "pap"; readonly callee: string; readonly args: readonly Atom[] }
  | { readonly kind: "primitive"; readonly name: PrimitiveName; readonly args: readonly Atom[] }
  | { readonly kind: "construct"; readonly shape: Shape; readonly args: readonly Atom[] }
  /** Reads a field without counting it. Of a signal, only the head is read. */
  | { readonly kind: "project"; readonly cell: Atom; readonly shape: Shape; readonly index: number }
  /** Reads a top-level value without counting it. */
  | { readonly kind: "global"; readonly name: string }
  /** Consumes the cell. Gives it as a token, its fields dropped, if it was unique. */
  | { readonly kind: "reset"; readonly cell: Variable; readonly shape: Shape }
  | Reuse
  | { readonly kind: "holeOpen" }
  /** Puts the unique `cell` in the hole; its unset field `index` is the new hole. */
  | {
      readonly kind: "holeLink";
      readonly hole: Variable;
      readonly cell: Variable;
      readonly shape: DataShape;
      readonly index: number;
    }
  /** Puts the value in the hole, and gives all that was built since `holeOpen`. */
  | { readonly kind: "holeClose"; readonly hole: Variable; readonly value: Atom };

/**
 * `construct` in the token's cell, if it has one. A data cell is reused as data with as many
 * fields, a signal as a signal, and a fused cell as a fused cell with as many fields. In a program
 * with a pool, any cell but a signal is reused as any other.
 */
export interface Reuse {
  readonly kind: "reuse";
  readonly token: Variable;
  readonly shape: Shape;
  readonly args: readonly Atom[];
  /** For each field, whether the token's cell already holds that value there. */
  readonly unchanged: readonly boolean[];
}

/** Only a call of a function with several results has other than one target. */
export interface Let {
  readonly kind: "let";
  readonly targets: readonly Variable[];
  readonly value: Expr;
  readonly place: Place;
}

/** `inc` and `dec` take a `ref`, and `free` a token. */
export interface Count {
  readonly kind: "inc" | "dec" | "free";
  readonly variable: Variable;
  readonly place: Place;
}

/** Consumes a data or fused cell and takes over some of its fields, with one uniqueness test. */
export interface Release {
  readonly kind: "release";
  readonly cell: Variable;
  readonly shape: Shape;
  /** For each `ref` field, the variable that was projected from it and now owns it, if any. */
  readonly kept: readonly (Variable | undefined)[];
  /** Receives a unique cell. Without a token, a unique cell is freed. */
  readonly token?: Variable;
  /** The cell is known to be unique, so nothing is tested. */
  readonly unique: boolean;
  readonly place: Place;
}

/** Its id is unique in its function. A jump hands its arguments to `params`. */
export interface Label {
  readonly id: number;
  readonly params: readonly Variable[];
  /** For each parameter, whether it is only given values that outlive the call. Else it owns. */
  readonly borrowed?: readonly boolean[];
}

/**
 * A join point. `body` runs first, and a jump to the label from inside it continues with what
 * follows this instruction, where the label's parameters are in scope and `body`'s are not.
 */
export interface Join {
  readonly kind: "join";
  readonly label: Label;
  readonly body: Block;
  readonly place: Place;
}

export type Instruction = Let | Count | Release | Join;

export type Terminator = { readonly place: Place } & TerminatorForm;

export type TerminatorForm =
  | { readonly kind: "return"; readonly values: readonly Atom[] }
  /** Uses no stack. A function with several results tail-calls only itself. */
  | { readonly kind: "tailCall"; readonly callee: string; readonly args: readonly Atom[] }
  | { readonly kind: "tailApply"; readonly closure: Atom; readonly args: readonly Atom[] }
  | { readonly kind: "jump"; readonly label: Label; readonly args: readonly Atom[] }
  /** Runs `body` with `args` in the label's parameters, and again at each jump to the label. */
  | {
      readonly kind: "loop";
      readonly label: Label;
      readonly args: readonly Atom[];
      readonly body: Block;
    }
  /** Branches on a `ref`'s constructor, one of `family`. Without a fallback, the arms cover it. */
  | {
      readonly kind: "case";
      readonly subject: Atom;
      readonly family: readonly DataShape[];
      readonly arms: readonly CaseArm[];
      readonly fallback?: Block;
    }
  /** Branches on an `int`. */
  | {
      readonly kind: "switch";
      readonly subject: Atom;
      readonly arms: readonly SwitchArm[];
      readonly fallback: Block;
    }
  /** A runtime error. Its message is the parts in a row: ints in decimal, strings as they are. */
  | { readonly kind: "fail"; readonly parts: readonly Atom[] };

export interface CaseArm {
  readonly shape: DataShape;
  readonly body: Block;
}

export interface SwitchArm {
  readonly value: bigint;
  readonly body: Block;
}

export interface Block {
  readonly instructions: readonly Instruction[];
  readonly end: Terminator;
}

export interface IrFunction {
  /** Unique in the program. Any text without white space. */
  readonly name: string;
  readonly params: readonly Variable[];
  /** For each parameter, whether the caller keeps its reference. */
  readonly borrowed: readonly boolean[];
  /** One, except for a function that is only ever called directly. */
  readonly results: readonly ValueRepr[];
  readonly body: Block;
  readonly place: Place;
  /** Whose code it holds: a copy of a library function for the user's closure is the user's. */
  readonly origin: "user" | "library";
  readonly lineage: Lineage;
}

export interface Global {
  readonly name: string;
  readonly repr: ValueRepr;
  /** A function without parameters. */
  readonly initialiser: string;
  /** A note, as on a variable. */
  readonly enumeration?: Enumeration;
}

/** The choices of the pipeline that change how a step runs. All are off at `-O0`. */
export interface StepMode {
  /** Visit only the signals that the event reaches, not the whole list. */
  readonly reachOnly: boolean;
  /** Advance a shared `Later` value once in a step. */
  readonly shareLaters: boolean;
  /** A signal that switches to a shared one points at it. */
  readonly indirections: boolean;
  /** Drop the head of a state signal once nothing can read it. */
  readonly dropHeads?: boolean;
}

/** Constant-time memory management: cells have one size, and are freed lazily. */
export interface CellPool {
  /** The most words of a cell, after its header. A closure's code takes one. */
  readonly cellWords: number;
  /** The most bytes that all cells may count as, which are reserved at the start. */
  readonly heapLimit?: number;
}

/** For each field of a data shape, the bits that it has in the header, or 0 if it has a word. */
export type Packing = ReadonlyMap<Shape, readonly number[]>;

export interface Program {
  readonly functions: readonly IrFunction[];
  /** In initialisation order. */
  readonly globals: readonly Global[];
  /** A function without parameters; the low 8 bits of the `int` it returns are the exit status. */
  readonly main: string;
  /** The calls and channels that the source mentions. No pass changes them. */
  readonly outside: Outside;
  readonly stepMode: StepMode;
  /** Absent if cells are freed eagerly. */
  readonly pool?: CellPool;
  /** It leaves out the shapes whose fields all have words. */
  readonly packing?: Packing;
  /** A note: the files that are not the library's. */
  readonly userFiles?: ReadonlySet<string>;
}
