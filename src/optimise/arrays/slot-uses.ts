/** What is still to happen to an array from which an element has been loaded. */
import type { Atom, Block, IrFunction, Label } from "../../ir/ir.js";
import { type LetOf, type Node, forEachNode, operandsOf } from "../../ir/walk.js";
import { SHAPE_USES, isOperation } from "../../ir/analysis/array-operations.js";
import { numberValues } from "./share-reads.js";

export type Load = LetOf<"primitive">;

export function arrayOf(load: Load): Atom {
  return load.value.args[0];
}

/** After the label, this parameter of it only has these slots overwritten. */
interface Handover {
  readonly label: Label;
  readonly position: number;
  readonly slots: ReadonlySet<number>;
}

/** Slots are numbered by their index, which means the same in every version of an array. */
export class SlotUses {
  private readonly numberOf: (atom: Atom) => number;
  private readonly indices = new Map<Atom, Atom>();
  /** For each unique array that a reference is stored in, the slot and the result. */
  private readonly stores = new Map<Atom, { slot: number; result: Atom }>();
  private readonly storedSlots = new Set<number>();
  /** The values that are used otherwise than by being put in an array. */
  private readonly workedOn = new Set<Atom>();
  private readonly handovers: Handover[] = [];

  constructor(fn: IrFunction) {
    this.numberOf = numberValues(fn);
    forEachNode(fn.body, (node) => {
      const isStore = isOperation(node, "array_store_ref");
      const operands = operandsOf(node);
      for (const atom of isStore ? operands.slice(0, 1) : operands) this.workedOn.add(atom);
      if (isOperation(node, "array_offset")) this.indices.set(node.targets[0], operands[1]);
      if (!isOperation(node, "array_store_ref")) return;
      const slot = this.slotAt(operands[1]);
      this.stores.set(operands[0], { slot, result: node.targets[0] });
      this.storedSlots.add(slot);
    });
  }

  private slotAt(offset: Atom): number {
    return this.numberOf(this.indices.get(offset) ?? offset);
  }

  slotOf(load: Load): number {
    return this.slotAt(load.value.args[1]);
  }

  /** Whether it loads an element that may be changed and then put back. */
  isCandidate(node: Node): node is Load {
    if (!isOperation(node, "array_load_ref")) return false;
    return this.workedOn.has(node.targets[0]) && this.storedSlots.has(this.slotOf(node));
  }

  noteHandover(handover: Handover): void {
    this.handovers.push(handover);
  }

  /** Whether the code overwrites what was loaded, and until then reads no element of the array. */
  onlyOverwrites(code: Block, load: Load): boolean {
    const slot = this.slotOf(load);
    const versions = new Set([arrayOf(load)]);
    const unused = new Set(versions);
    const innerLabels = new Set<Label>();
    let holds = true;
    let isHandedOver = false;
    let leavesOtherwise = false;
    forEachNode(code, (node) => {
      if (!holds || isOperation(node, ...SHAPE_USES)) return;
      if (node.kind === "join" || node.kind === "loop") innerLabels.add(node.label);
      const used = operandsOf(node).filter((atom) => versions.has(atom));
      used.forEach((atom) => unused.delete(atom));
      if (used.length === 0) {
        leavesOtherwise ||= node.kind === "jump" && !innerLabels.has(node.label);
      } else if (node.kind === "jump") {
        isHandedOver = true;
        holds = node.args.every(
          (arg, position) => !versions.has(arg) || this.handsOver(node.label, position, slot),
        );
      } else {
        const store = isOperation(node, "array_unique") && this.stores.get(node.targets[0]);
        if (!store) holds = false;
        else if (store.slot !== slot) [versions, unused].forEach((set) => set.add(store.result));
      }
    });
    // Code that is left for another label may need the array there, and emptying it would copy it.
    return holds && unused.size === 0 && !(isHandedOver && leavesOtherwise);
  }

  private handsOver(label: Label, position: number, slot: number): boolean {
    return this.handovers.some(
      (each) => each.label === label && each.position === position && each.slots.has(slot),
    );
  }
}
