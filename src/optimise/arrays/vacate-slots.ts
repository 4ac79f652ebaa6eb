/**
 * An element that was loaded is shared with its array, so changing it would copy it. If all that is
 * left to happen to the array is that this element is replaced, its slot is emptied at once.
 */
import { Builder, UNSET } from "../../ir/build.js";
import type { Atom, Block, IrFunction, Program, Terminator } from "../../ir/ir.js";
import { mapBranches, substitute, withJoinBody } from "../../ir/rewrite.js";
import { type LetOf, type Node, forEachNode, operandsOf } from "../../ir/walk.js";
import { SHAPE_USES, isOperation, rewriteUsersOf } from "./operations.js";

type Load = LetOf<"primitive">;

function arrayOf(load: Load): Atom {
  return load.value.args[0];
}

class SlotVacator {
  private readonly out: Builder;
  /** For each array that a reference is stored in, the offset. */
  private readonly storedAt = new Map<Atom, Atom>();
  /** The offsets at which references are stored. */
  private readonly offsets: ReadonlySet<Atom>;

  constructor(fn: IrFunction) {
    this.out = Builder.extending(fn);
    forEachNode(fn.body, (node) => {
      if (!isOperation(node, "array_store_ref")) return;
      const [array, offset] = node.value.args;
      this.storedAt.set(array, offset);
    });
    this.offsets = new Set(this.storedAt.values());
  }

  /** `loads` are those in scope whose slots are still full. */
  block(block: Block, loads: readonly Load[]): Block {
    return this.out.block(() => this.emit(block, loads));
  }

  private emit(code: Block, earlier: readonly Load[]): Terminator {
    const due = earlier.find((load) => this.onlyOverwrites(code, load));
    if (due) {
      const others = earlier.filter((load) => arrayOf(load) !== arrayOf(due));
      return this.emit(this.vacate(due, code), others);
    }
    const { instructions, end } = code;
    for (const [index, each] of instructions.entries()) {
      const isJoin = each.kind === "join";
      this.out.emit(isJoin ? withJoinBody(each, this.block(each.body, earlier)) : each);
      const isLoad = isOperation(each, "array_load_ref") && this.offsets.has(each.value.args[1]);
      const mayBeLastRead = earlier.some(
        (load) => isJoin || operandsOf(each).includes(arrayOf(load)),
      );
      if (!isLoad && !mayBeLastRead) continue;
      const rest = { instructions: instructions.slice(index + 1), end };
      return this.emit(rest, isLoad ? [...earlier, each] : earlier);
    }
    // An array from outside a loop is needed again in its next round.
    return mapBranches(end, (branch) => this.block(branch, end.kind === "loop" ? [] : earlier));
  }

  /** Whether the code overwrites what was loaded, and has no other use for the array's elements. */
  private onlyOverwrites(code: Block, load: Load): boolean {
    const [array, offset] = load.value.args;
    const uses: Node[] = [];
    forEachNode(code, (node) => {
      if (operandsOf(node).includes(array) && !isOperation(node, ...SHAPE_USES)) uses.push(node);
    });
    const overwrites = (node: Node): boolean =>
      isOperation(node, "array_unique") && this.storedAt.get(node.targets[0]) === offset;
    return uses.length > 0 && uses.every(overwrites);
  }

  private vacate({ value, place }: Load, code: Block): Block {
    const [array, offset] = value.args;
    const memory = this.out.primitive("array_unique", [array], place, "memory");
    const vacated = this.out.primitive(
      "array_store_ref",
      [memory, offset, UNSET],
      place,
      "vacated",
    );
    return substitute(code, (atom) => (atom === array ? vacated : atom));
  }
}

export function vacateSlots(program: Program): Program {
  return rewriteUsersOf(program, ["array_load_ref"], (fn) =>
    new SlotVacator(fn).block(fn.body, []),
  );
}
