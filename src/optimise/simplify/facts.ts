/** What the simplifier has learnt about the variables that it has written so far. */
import type { Atom, DataShape, Expr, Variable } from "../../ir/ir.js";
import { definitionOf, knownData } from "../known-values.js";

export class Facts {
  /** True wherever the variable is in scope. */
  readonly definitions = new Map<Variable, Expr>();
  // The rest is true only on the current path.
  private readonly shapes = new Map<Atom, DataShape>();
  private readonly ints = new Map<Atom, bigint>();
  private readonly fields = new Map<string, Variable>();
  private readonly undo: (() => void)[] = [];
  /** For a number of fields, how many matched cells have it. */
  private readonly matchedSizes = new Map<number, number>();

  private assume<Key, Value>(facts: Map<Key, Value>, key: Key, value: Value): void {
    const before = facts.get(key);
    facts.set(key, value);
    this.undo.push(() => (before === undefined ? facts.delete(key) : facts.set(key, before)));
  }

  /** Forgets afterwards what `run` assumed. */
  onPath<Result>(run: () => Result): Result {
    const mark = this.undo.length;
    const result = run();
    while (this.undo.length > mark) this.undo.pop()!();
    return result;
  }

  assumeShape(cell: Atom, shape: DataShape): void {
    const size = shape.fields.length;
    this.assume(this.shapes, cell, shape);
    this.assume(this.matchedSizes, size, (this.matchedSizes.get(size) ?? 0) + 1);
  }

  assumeInt(variable: Atom, value: bigint): void {
    this.assume(this.ints, variable, value);
  }

  assumeField(cell: Variable, shape: DataShape, index: number, field: Variable): void {
    if (!this.shapes.has(cell)) this.assumeShape(cell, shape);
    this.assume(this.fields, `${cell.id} ${index}`, field);
  }

  hasMatchedCellOf(size: number): boolean {
    return this.matchedSizes.has(size);
  }

  shapeOf(atom: Atom): DataShape | undefined {
    return knownData(atom, this.definitions)?.shape ?? this.shapes.get(atom);
  }

  intOf(atom: Atom): bigint | undefined {
    return atom.kind === "int" ? atom.value : this.ints.get(atom);
  }

  fieldOf(cell: Atom, shape: DataShape, index: number): Atom | undefined {
    const known = knownData(cell, this.definitions);
    if (known) return known.shape === shape ? known.args[index] : undefined;
    return cell.kind === "variable" ? this.fields.get(`${cell.id} ${index}`) : undefined;
  }

  /** The matched cell that already is this constructor of these fields, if there is one. */
  cellHolding(shape: DataShape, args: readonly Atom[]): Atom | undefined {
    const source = args
      .map((arg) => definitionOf(arg, this.definitions))
      .find((each) => each?.kind === "project");
    if (source?.shape !== shape) return undefined;
    const holds = (arg: Atom, index: number): boolean => {
      const field = this.fieldOf(source.cell, shape, index);
      if (field === undefined) return false;
      return field === arg || (arg.kind === "int" && this.intOf(field) === arg.value);
    };
    return args.every(holds) ? source.cell : undefined;
  }
}
