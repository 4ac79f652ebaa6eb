/** The program's shapes as `rz_shape`s, and its table of `Later` and `Delayed` kinds. */
import { uncapturedSourcesOf } from "../../src/ir/analysis/uncaptured.js";
import type { DataShape, FusedShape, Shape, SignalShape } from "../../src/ir/ir.js";
import { isLaterShape } from "../../src/ir/memory.js";
import { BuildError } from "../driver/build-error.js";
import type { Callees } from "./callees.js";
import type { StaticData } from "./data.js";
import { headerInfo, type Layout, type Layouts } from "./layout.js";
import { MEMBERS, identifier, textLiteral } from "./syntax.js";

const GENERAL_UPDATE = "rz_update_signal_by_advancing";
const TAG_LIMIT = 2 ** 16;

type ModalCellShape = Exclude<Shape, DataShape | SignalShape>;

export interface CellShape {
  readonly name: string;
  /** The header of its cells. */
  readonly info: string;
}

function spareMembers(shape: FusedShape, { slots }: Layout): string[] {
  if (!shape.spares) return [];
  const rows = shape.spares.map(({ field, readIn }) => {
    const cases = readIn.reduce((bits, ticks) => bits | (1 << ticks), 0);
    return `{${slots[field]}, ${cases}}`;
  });
  return [`.spares = (const rz_spare_field[]){${rows.join(", ")}, {0, 0}}`];
}

export class Shapes {
  private readonly defined = new Map<Shape, CellShape>();
  /** The rows of `rz_modals`. The first two are the runtime's. */
  private readonly modals = ["{.kind = RZ_MODAL_SIGNAL}", "{.kind = RZ_MODAL_CHANNEL}"];
  /** Those of `rz_updates`, a table of its own so that a step finds its row sooner. */
  private readonly updates = [GENERAL_UPDATE, GENERAL_UPDATE];

  constructor(
    private readonly data: StaticData,
    private readonly callees: Callees,
    readonly layouts: Layouts,
  ) {}

  get(shape: Shape): CellShape {
    const known = this.defined.get(shape);
    if (known) return known;
    const info = this.infoOf(shape);
    const name = identifier("shape", this.defined.size, shape.name);
    const { letters } = this.layouts.of(shape);
    const members = [info, `"${shape.kind}"`, textLiteral(shape.name), letters];
    this.data.declarations.line(`static const rz_shape ${name} = {${members.join(", ")}};`);
    this.defined.set(shape, { name, info });
    return { name, info };
  }

  writeModalTable(): void {
    const out = this.data.definitions;
    const writeTable = (declaration: string, rows: readonly string[]): void =>
      out.braces(`${declaration} =`, () => rows.forEach((row) => out.line(`${row},`)), "};");
    writeTable("const rz_modal rz_modals[]", this.modals);
    writeTable("int64_t (*const rz_updates[])(rz_ref)", this.updates);
  }

  private infoOf(shape: Shape): string {
    if (shape.kind === "signal") {
      return `RZ_SIGNAL_INFO(RZ_LAYOUT_${shape.fields[0] === "ref" ? "REF" : "SCALAR"}_SIGNAL)`;
    }
    const tag = shape.kind === "data" ? shape.tag : this.addModal(shape);
    if (tag >= TAG_LIMIT) {
      const what = shape.kind === "data" ? "constructors in a type" : "kinds of `Later` value";
      throw new BuildError(`native code is limited to ${TAG_LIMIT} ${what}`);
    }
    const info = headerInfo(tag, this.layouts.of(shape).stored);
    return info + (isLaterShape(shape) ? " | RZ_REACTIVE" : "");
  }

  private addModal(shape: ModalCellShape): number {
    const yieldsRef = shape.kind === "sync" || shape.yields === "ref";
    const update = shape.kind === "fused" ? shape.update : undefined;
    const members = [
      `.kind = RZ_MODAL_${shape.kind.toUpperCase()}`,
      `.yields_ref = ${yieldsRef}`,
      ...this.membersOf(shape),
    ];
    this.updates.push(update === undefined ? GENERAL_UPDATE : this.callees.get(update).name);
    return this.modals.push(`{${members.join(", ")}}`) - 1;
  }

  private membersOf(shape: ModalCellShape): string[] {
    switch (shape.kind) {
      case "wait":
      case "tail":
      case "watch":
        return [".sources = 1"];
      case "laterapp":
        return [".first_source = 1", ".sources = 1"];
      case "sync": {
        const results = [shape.left, shape.right, shape.both].map((side) => this.get(side).name);
        const array = `(const rz_shape *const[]){&${results.join(", &")}}`;
        return [".sources = 2", `.results = ${array}`];
      }
      case "fused":
        return this.fusedMembers(shape);
      case "never":
      case "delay":
      case "ostar":
        return [];
    }
  }

  private fusedMembers(shape: FusedShape): string[] {
    const advance = `.advance.${MEMBERS[shape.yields]} = ${this.callees.get(shape.advance).name}`;
    const yieldsReal = `.yields_real = ${shape.yields === "float"}`;
    const indices = [...new Set(uncapturedSourcesOf(shape))];
    const uncaptured = indices.reduce((bits, index) => bits + 2 ** index, 0);
    const members = [`.sources = ${shape.sources}`, `.uncaptured = ${uncaptured}u`];
    return [...members, yieldsReal, advance, ...spareMembers(shape, this.layouts.of(shape))];
  }
}
