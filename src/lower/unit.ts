/** What the translation of a whole program shares, and what that of one function holds. */
import type { CallRow, ChannelRow } from "../ir/outside.js";
import type { Place, Span } from "../support/diagnostics/diagnostic.js";
import { Builder, ownedFunction, returning } from "../ir/build.js";
import type {
  Atom,
  Constant,
  DataShape,
  Expr,
  IrFunction,
  Label,
  Literal,
  ModalShape,
  Terminator,
  ValueRepr,
  Variable,
} from "../ir/ir.js";
import { FunctionNames, type Lineage } from "../ir/names.js";
import { addNotes } from "../ir/notes.js";
import type { ValueSymbol } from "../support/symbols.js";
import type { Binder, Type } from "../types/typed.js";
import { Layouts } from "./layouts.js";
import type { MonoProgram } from "./mono/monomorphise.js";

/** A lambda whose code is known, so that it is called directly and is a closure only on demand. */
export interface KnownFunction {
  readonly kind: "known";
  readonly name: string;
  /** The leading arguments of the lifted function. */
  readonly captured: readonly Atom[];
  /** How many more it takes. */
  readonly arity: number;
}

/** The `xs` of a pattern `x :: xs` on a signal. It is made at its uses (thesis, §4.1). */
export interface PendingTail {
  readonly kind: "pendingTail";
  readonly signal: Atom;
  readonly shape: ModalShape;
}

export interface GlobalValue {
  readonly kind: "globalValue";
  readonly symbol: ValueSymbol;
  readonly name: string;
  readonly repr: ValueRepr;
}

/** What a source name stands for. Binding a name to an atom is the thesis's copy propagation. */
export type Meaning = Atom | KnownFunction | PendingTail | GlobalValue;

export class Unit {
  readonly layouts: Layouts;
  readonly names = new FunctionNames();
  readonly functions: IrFunction[] = [];
  readonly globals = new Map<number, Meaning>();
  readonly channels = new Set<ChannelRow>();
  readonly rowUses = new Map<CallRow | ChannelRow, Span>();
  /** The functions derived from types, by their job and type. */
  readonly derived = new Map<string, string>();
  /** Functions that are named but not yet written. Grows while it is worked off. */
  private readonly backlog: { write: () => void; userUse?: Span }[] = [];
  /** While library code is written, the user's code that led to it. */
  userUse?: Span;
  private constants = 0;

  constructor(readonly program: MonoProgram) {
    this.layouts = new Layouts(program);
  }

  writeLater(userUse: Span | undefined, write: () => void): void {
    this.backlog.push({ write, userUse });
  }

  writeBacklog(): void {
    for (const { write, userUse } of this.backlog) {
      this.userUse = userUse;
      write();
    }
  }

  noteUse(row: CallRow | ChannelRow, span: Span): void {
    if (!this.rowUses.has(row)) this.rowUses.set(row, this.userUse ?? span);
  }

  constant(shape: DataShape, fields: readonly Literal[]): Constant {
    return { kind: "constant", id: this.constants++, shape, fields };
  }
}

/** Where an expression's value goes: out of the function, or to a join point. */
export type Destination = Label | "return";

export function deliver(value: Atom, destination: Destination, place: Place): Terminator {
  if (destination === "return") return returning(value, place);
  return { kind: "jump", label: destination, args: [value], place };
}

/** One function under translation. */
export class Frame extends Builder {
  readonly layouts: Layouts;
  readonly locals = new Map<number, Meaning>();
  /** The lists that were written out item by item. Their lengths are the known ranks. */
  readonly listLengths = new Map<Atom, number>();
  /** The innermost `loop` around the code being translated. */
  loop?: Label;
  /** The source that is being translated. */
  scope?: Span;

  constructor(
    readonly unit: Unit,
    readonly name: string,
    readonly origin: IrFunction["origin"],
    readonly lineage: Lineage,
  ) {
    super();
    this.layouts = unit.layouts;
  }

  variableOf(name: string, type: Type): Variable {
    return this.variable(name, this.layouts.repr(type), this.layouts.notes(type));
  }

  /** Gives a source name its meaning. */
  declare({ id, name, type }: Binder, meaning: Meaning): void {
    this.locals.set(id, meaning);
    if (meaning.kind !== "variable") return;
    const { origin, scope } = this;
    const names = this.unit.program.foreignBinders.has(id) ? undefined : [{ name, origin, scope }];
    addNotes(meaning, { names, ...this.layouts.notes(type) });
  }

  /** Adds the function to the program. */
  define(
    params: readonly Variable[],
    result: ValueRepr,
    place: Place,
    build: () => Terminator,
  ): void {
    const { name, origin, lineage } = this;
    const header = { name, params, results: [result], place, origin, lineage };
    this.unit.functions.push(ownedFunction(header, this.block(build)));
  }

  materialise(meaning: Meaning, place: Place, hint = "t"): Atom {
    if (meaning.kind === "known") return this.closure(meaning.name, meaning.captured, place, hint);
    if (meaning.kind === "pendingTail") {
      return this.construct(meaning.shape, [meaning.signal], place, "tail");
    }
    if (meaning.kind !== "globalValue") return meaning;
    const value: Expr = { kind: "global", name: meaning.name };
    return this.bind(meaning.symbol.name, meaning.repr, value, place);
  }

  closure(callee: string, args: readonly Atom[], place: Place, hint: string): Atom {
    if (args.length === 0) return { kind: "function", name: callee };
    return this.bind(hint, "ref", { kind: "pap", callee, args }, place);
  }
}
