/** Who else held a value that an instruction would have liked to have for itself. */
import { formatPlace } from "../../../src/support/diagnostics/diagnostic.js";
import type { Variable } from "../../../src/ir/ir.js";
import { memo } from "../../../src/support/memo.js";
import type { Node } from "../../../src/ir/walk.js";
import { type Holder, holdingOf } from "../../../interp/debugger/inspect/holders.js";
import { nameOf } from "../../../interp/debugger/inspect/values.js";
import { IMMORTAL } from "../../../interp/heap/cell.js";
import type { Cell, State } from "../../../interp/model.js";

/** Finding holders walks the heap, so it is done the 1st, 8th, 64th… time at each instruction. */
const SAMPLING_GROWTH = 8;
const MOST_SHARERS = 4;

interface Sampling {
  seen: number;
  due: number;
  readonly sharers: Set<string>;
}

/** In the words of the source, without the numbers that differ from one occasion to the next. */
function describe(holder: Holder, state: State): string {
  switch (holder.kind) {
    case "machine":
      return holder.role;
    case "variable": {
      const { op, number } = holder.frame;
      const { definition } = state.image.codeOf(op.owner).source.lineage;
      const name = holder.variable.names?.at(-1)?.name;
      const owner = `${name ? `\`${name}\`` : "an unnamed value"} in ${definition.name}`;
      return number === 0 || !op.node
        ? `${owner}, which is used again later`
        : `${owner}, kept across the call at ${formatPlace(op.node.place)}`;
    }
    case "field": {
      const container = `a cell (${nameOf(holder.cell.layout)})`;
      return holder.reach
        ? `${container} reached from ${describe(holder.reach.root, state)}`
        : container;
    }
  }
}

export class Sharers {
  private readonly samplings = new Map<Node, Sampling>();

  constructor(private readonly state: State) {}

  /** `own` is the running function's variable whose one reference does not count. */
  note(node: Node, cell: Cell, own: Variable | undefined): void {
    const sampling = memo(this.samplings, node, () => ({
      seen: 0,
      due: 1,
      sharers: new Set<string>(),
    }));
    if (++sampling.seen < sampling.due) return;
    sampling.due *= SAMPLING_GROWTH;
    const found =
      cell.count === IMMORTAL ? ["the program, as a constant"] : this.othersHolding(cell, own);
    for (const sharer of found) sampling.sharers.add(sharer);
  }

  /** The earliest first, since a shared cell makes all that it holds shared. */
  foundAt(node: Node): Iterable<string> {
    return this.samplings.get(node)?.sharers ?? [];
  }

  private othersHolding(cell: Cell, own: Variable | undefined): string[] {
    const { holders } = holdingOf(this.state, cell);
    const ownIndex = holders.findIndex(
      (holder) =>
        holder.kind === "variable" && holder.variable === own && holder.frame.number === 0,
    );
    const others = holders.filter((_, index) => index !== ownIndex);
    return [...new Set(others.map((holder) => describe(holder, this.state)))].slice(
      0,
      MOST_SHARERS,
    );
  }
}
