/**
 * For each recursive type, and the data inside it, a function that frees a dead cell in straight
 * code. It goes by the cell's header and leaves any other cell to the runtime. A value whose type
 * the IR does not note is left to the runtime too.
 */
import type { DataShape, Family } from "../../src/ir/ir.js";
import { memo } from "../../src/support/memo.js";
import { headerInfo, type Layouts } from "./layout.js";
import { field, identifier } from "./syntax.js";
import type { Writer } from "./writer.js";

const GENERAL = "rz_heap_destroy";

/** These bound the C compiler's work. */
const MAX_DESTROYERS = 24;
const MAX_CONSTRUCTORS = 24;
const MAX_FIELDS = 12;

function isRecursive({ shapes }: Family): boolean {
  return shapes.some((shape) => shape.recursive);
}

function cellShapesOf({ shapes }: Family): DataShape[] {
  return shapes.filter((shape) => shape.fields.length > 0);
}

function signatureOf(name: string, family: Family): string {
  return `static ${isRecursive(family) ? "" : "inline "}void ${name}(rz_ref cell, int depth)`;
}

export class Destroyers {
  private readonly names = new Map<Family, string>();

  /** Without `isWanted` there are none. */
  constructor(
    private readonly isWanted: boolean,
    private readonly layouts: Layouts,
  ) {}

  /** The function for a drop of a value of this type, if it is worth having one. */
  of(family: Family | undefined): string | undefined {
    return this.isWanted && family && isRecursive(family) ? this.nameOf(family) : undefined;
  }

  /** Those that were asked for, and those that they call. */
  write(out: Writer): void {
    const arms = new Map<Family, Map<string, string[]>>();
    // The iterator also visits what is added on the way.
    for (const [family] of this.names) arms.set(family, this.armsOf(family));
    for (const [family, name] of this.names) out.line(`${signatureOf(name, family)};`);
    for (const [family, name] of this.names) {
      const info = this.layouts.infoOf("cell", family.shapes);
      out.braces(signatureOf(name, family), () => writeBody(out, info, arms.get(family)!));
    }
  }

  private nameOf(family: Family): string | undefined {
    const shapes = cellShapesOf(family);
    const hasRoom = this.names.has(family) || this.names.size < MAX_DESTROYERS;
    if (!hasRoom || shapes.length === 0 || shapes.length > MAX_CONSTRUCTORS) return undefined;
    return memo(this.names, family, () => identifier("destroy", this.names.size, shapes[0].name));
  }

  /** For each header, the statements that free such a cell. */
  private armsOf(family: Family): Map<string, string[]> {
    const shapes = cellShapesOf(family).filter((shape) => shape.fields.length <= MAX_FIELDS);
    const headerOf = (shape: DataShape): string =>
      headerInfo(shape.tag, this.layouts.of(shape).stored);
    return new Map(shapes.map((shape) => [headerOf(shape), this.armOf(shape, family)]));
  }

  /** The last field of the cell's own type is freed by a loop, so that a list takes no stack. */
  private armOf(shape: DataShape, own: Family): string[] {
    const { slots, stored } = this.layouts.of(shape);
    const children = shape.fields.flatMap((repr, index) =>
      repr === "ref" ? [{ slot: slots[index]!, family: own.ofField(shape, index) }] : [],
    );
    const next = children.findLast(({ family }) => family === own);
    const reads = children.map(
      ({ slot }) => `rz_ref field${slot} = ${field("cell", slot, "ref")};`,
    );
    const drops = children
      .filter((child) => child !== next)
      .map(({ slot, family }) => {
        const name = family && this.nameOf(family);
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
    return [...reads, `rz_heap_free(cell, ${stored.length}, false);`, ...drops, ...ending];
  }
}

function writeBody(out: Writer, info: string, arms: ReadonlyMap<string, readonly string[]>): void {
  const sharing = new Map<string, { headers: string[]; statements: readonly string[] }>();
  for (const [header, statements] of arms) {
    memo(sharing, statements.join(), () => ({ headers: [], statements })).headers.push(header);
  }
  out.braces("while (RZ_LIKELY(depth < RZ_DEEPEST_DESTROYER))", () => {
    out.braces(`switch (${info})`, () => {
      for (const { headers, statements } of sharing.values()) {
        const labels = headers.map((header) => `case ${header}:`).join(" ");
        out.braces(labels, () => statements.forEach((text) => out.line(text)));
      }
    });
    out.line("break;");
  });
  out.line(`${GENERAL}(cell);`);
}
