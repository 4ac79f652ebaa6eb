/**
 * An element that was loaded is shared with its array, so changing it would copy it. If all that is
 * left to happen to the array is that this element is replaced, its slot is emptied at once.
 */
import { Builder, UNSET, jump } from "../../ir/build.js";
import type { Atom, Block, IrFunction, Join, Program, Terminator } from "../../ir/ir.js";
import { mapBlocks, mapBranches, substitute, withJoinBody } from "../../ir/rewrite.js";
import { forEachNode, operandsOf, someNode } from "../../ir/walk.js";
import { rewriteUsersOf } from "../../ir/analysis/array-operations.js";
import { withReadsFirst } from "./reads-first.js";
import { type Load, SlotUses, arrayOf } from "./slot-uses.js";

function renamed(code: Block, from: Atom, to: Atom): Block {
  return substitute(code, (atom) => (atom === from ? to : atom));
}

class SlotVacator {
  private readonly out: Builder;
  private readonly uses: SlotUses;

  constructor(fn: IrFunction) {
    this.out = Builder.extending(fn);
    this.uses = new SlotUses(fn);
  }

  /** `loads` are those in scope whose slots are still full. */
  block(block: Block, loads: readonly Load[]): Block {
    return this.out.block(() => this.emit(block, loads));
  }

  private emit(code: Block, earlier: readonly Load[]): Terminator {
    const due = earlier.filter((load) => this.uses.onlyOverwrites(code, load));
    if (due.length > 0) {
      const array = arrayOf(due[0]);
      const vacated = this.vacate(due.filter((load) => arrayOf(load) === array));
      const others = earlier.filter((load) => arrayOf(load) !== array);
      return this.emit(renamed(code, array, vacated), others);
    }
    const { instructions, end } = code;
    for (const [index, each] of instructions.entries()) {
      const rest = (): Block => ({ instructions: instructions.slice(index + 1), end });
      if (each.kind === "join") {
        const handedOver = this.handOver(each, rest, earlier);
        if (handedOver) return handedOver;
      }
      const isJoin = each.kind === "join";
      this.out.emit(isJoin ? withJoinBody(each, this.block(each.body, earlier)) : each);
      if (this.uses.isCandidate(each)) {
        return this.emit(withReadsFirst(rest(), each) ?? rest(), [...earlier, each]);
      }
      const mayBeLastRead = earlier.some(
        (load) => isJoin || operandsOf(each).includes(arrayOf(load)),
      );
      if (mayBeLastRead) return this.emit(rest(), earlier);
    }
    // An array from outside a loop is needed again in its next round.
    return mapBranches(end, (branch) => this.block(branch, end.kind === "loop" ? [] : earlier));
  }

  /**
   * Where an array is read inside a join point and overwritten after it, it goes through the label,
   * so that each branch can empty the slot. Emits nothing, and gives nothing, if there is no such array.
   */
  private handOver(
    join: Join,
    after: () => Block,
    earlier: readonly Load[],
  ): Terminator | undefined {
    // No earlier slot is emptied inside a loop, so those wait until after the join point.
    const loads = someNode(join.body, (node) => node.kind === "loop") ? [] : [...earlier];
    forEachNode(join.body, (node) => {
      if (this.uses.isCandidate(node)) loads.push(node);
    });
    if (loads.length === 0) return undefined;
    let rest = after();
    const due = loads.filter((load) => this.uses.onlyOverwrites(rest, load));
    if (due.length === 0) return undefined;

    const arrays = [...new Set(due.map(arrayOf))];
    const params = arrays.map(() => this.out.variable("memory", "ref"));
    const label = this.out.label([...join.label.params, ...params]);
    arrays.forEach((array, index) => {
      const own = due.filter((load) => arrayOf(load) === array);
      const slots = new Set(own.map((load) => this.uses.slotOf(load)));
      this.uses.noteHandover({ label, position: join.label.params.length + index, slots });
      rest = renamed(rest, array, params[index]);
    });
    const body = mapBlocks(join.body, (block) => {
      const { instructions, end } = block;
      if (end.kind !== "jump" || end.label !== join.label) return block;
      return { instructions, end: jump(label, [...end.args, ...arrays], end.place) };
    });
    this.out.emit({ ...join, label, body: this.block(body, earlier) });
    return this.emit(
      rest,
      earlier.filter((load) => !arrays.includes(arrayOf(load))),
    );
  }

  /** Of loads from one array. Gives its new version. */
  private vacate(loads: readonly Load[]): Atom {
    let memory: Atom = this.out.primitive(
      "array_unique",
      [arrayOf(loads[0])],
      loads[0].place,
      "memory",
    );
    for (const { value, place } of loads) {
      memory = this.out.primitive(
        "array_store_ref",
        [memory, value.args[1], UNSET],
        place,
        "vacated",
      );
    }
    return memory;
  }
}

export function vacateSlots(program: Program): Program {
  return rewriteUsersOf(program, ["array_load_ref"], (fn) =>
    new SlotVacator(fn).block(fn.body, []),
  );
}
