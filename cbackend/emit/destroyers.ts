/**
 * For each recursive type, and the data inside it, a function that frees a dead cell in straight
 * code. It goes by the cell's header and leaves any other cell to the runtime, so a wrong guess of
 * the type costs only time.
 */
import type { Atom, DataShape, Program, Shape } from "../../src/ir/ir.js";
import { memo } from "../../src/support/memo.js";
import { headerInfo, slotsOf } from "./layout.js";
import { field, identifier } from "./syntax.js";
import { type ValueClass, ValueClasses } from "./value-classes.js";
import type { Writer } from "./writer.js";

const GENERAL = "rz_heap_destroy";

/** These bound the C compiler's work. */
const MAX_DESTROYERS = 24;
const MAX_CONSTRUCTORS = 24;
const MAX_FIELDS = 12;

function isRecursive({ shapes }: ValueClass): boolean {
  return shapes.some((shape) => shape.recursive);
}

function signatureOf(name: string, values: ValueClass): string {
  return `static ${isRecursive(values) ? "" : "inline "}void ${name}(rz_ref cell, int depth)`;
}

export class Destroyers {
  private foundClasses?: ValueClasses;
  private readonly names = new Map<ValueClass, string>();

  /** Without `isWanted` there are none. */
  constructor(
    private readonly program: Program,
    private readonly isWanted: boolean,
  ) {}

  private get classes(): ValueClasses {
    return (this.foundClasses ??= new ValueClasses(this.program));
  }

  /** The function for a drop of this value, if it is worth having one. */
  of(value: Atom): string | undefined {
    return this.isWanted ? this.forDrop(this.classes.of(value)) : undefined;
  }

  ofField(shape: Shape, index: number): string | undefined {
    if (!this.isWanted || shape.kind !== "data") return undefined;
    return this.forDrop(this.classes.ofField(shape, index));
  }

  /** Those that were asked for, and those that they call. */
  write(out: Writer): void {
    const arms = new Map<ValueClass, Map<string, string[]>>();
    // The iterator also visits what is added on the way.
    for (const [values] of this.names) arms.set(values, this.armsOf(values));
    for (const [values, name] of this.names) out.line(`${signatureOf(name, values)};`);
    for (const [values, name] of this.names) {
      out.braces(signatureOf(name, values), () => writeBody(out, arms.get(values)!));
    }
  }

  private forDrop(values: ValueClass): string | undefined {
    return isRecursive(values) ? this.nameOf(values) : undefined;
  }

  private nameOf(values: ValueClass): string | undefined {
    const { shapes } = values;
    const hasRoom = this.names.has(values) || this.names.size < MAX_DESTROYERS;
    if (!hasRoom || shapes.length === 0 || shapes.length > MAX_CONSTRUCTORS) return undefined;
    return memo(this.names, values, () => identifier("destroy", this.names.size, shapes[0].name));
  }

  /** For each header, the statements that free such a cell. */
  private armsOf(values: ValueClass): Map<string, string[]> {
    const shapes = values.shapes
      .filter((shape) => shape.fields.length <= MAX_FIELDS)
      .sort((left, right) => left.tag - right.tag);
    return new Map(
      shapes.map((shape) => [headerInfo(shape.tag, shape.fields), this.armOf(shape, values)]),
    );
  }

  /** The last field of the cell's own type is freed by a loop, so that a list takes no stack. */
  private armOf(shape: DataShape, own: ValueClass): string[] {
    const slots = slotsOf(shape.fields);
    const children = shape.fields.flatMap((repr, index) =>
      repr === "ref" ? [{ slot: slots[index], values: this.classes.ofField(shape, index) }] : [],
    );
    const next = children.findLast(({ values }) => values === own);
    const reads = children.map(
      ({ slot }) => `rz_ref field${slot} = ${field("cell", slot, "ref")};`,
    );
    const drops = children
      .filter((child) => child !== next)
      .map(({ slot, values }) => {
        const name = this.nameOf(values);
        const destroy = name ? `${name}(field${slot}, depth + 1)` : `${GENERAL}(field${slot})`;
        return `if (rz_dec_to_zero(field${slot})) ${destroy};`;
      });
    const ending = next
      ? [
          `if (!rz_dec_to_zero(field${next.slot})) return;`,
          `cell = field${next.slot};`,
          "continue;",
        ]
      : ["return;"];
    return [...reads, `rz_heap_free(cell, ${shape.fields.length}, false);`, ...drops, ...ending];
  }
}

function writeBody(out: Writer, arms: ReadonlyMap<string, readonly string[]>): void {
  const sharing = new Map<string, { headers: string[]; statements: readonly string[] }>();
  for (const [header, statements] of arms) {
    memo(sharing, statements.join(), () => ({ headers: [], statements })).headers.push(header);
  }
  out.braces("while (RZ_LIKELY(depth < RZ_DEEPEST_DESTROYER))", () => {
    out.braces("switch (cell->info)", () => {
      for (const { headers, statements } of sharing.values()) {
        const labels = headers.map((header) => `case ${header}:`).join(" ");
        out.braces(labels, () => statements.forEach((text) => out.line(text)));
      }
    });
    out.line("break;");
  });
  out.line(`${GENERAL}(cell);`);
}
