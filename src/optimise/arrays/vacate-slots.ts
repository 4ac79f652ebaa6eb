/**
 * An element that was loaded is shared with its array, so changing it would copy it. If all that is
 * left to happen to the array is that this element is replaced, its slot is emptied at once.
 */
import { Builder, UNSET, sameAtom } from "../../ir/build.js";
import type { Atom, Block, Instruction, IrFunction, Program } from "../../ir/ir.js";
import { mapBranches, substitute, withJoinBody } from "../../ir/rewrite.js";
import { type LetOf, type Node, definitionsIn, forEachNode, operandsOf } from "../../ir/walk.js";
import { isPure } from "../../ir/dead-code.js";
import { type Definitions, definitionOf } from "../known-values.js";
import { SHAPE_USES, asOperation, isOperation, rewriteUsersOf } from "./operations.js";

type Load = LetOf<"primitive">;

/** How deep two computations are compared. */
const MAX_DEPTH = 12;

/** Whether two offsets, or what they are computed from, must be equal. */
function areEqual(left: Atom, right: Atom, definitions: Definitions, depth = 0): boolean {
  if (sameAtom(left, right)) return true;
  const [first, second] = [left, right].map((atom) => definitionOf(atom, definitions));
  if (!first || !second || depth > MAX_DEPTH) return false;
  const allEqual = (ours: readonly Atom[], theirs: readonly Atom[]): boolean =>
    ours.every((atom, index) => areEqual(atom, theirs[index], definitions, depth + 1));
  if (first.kind === "construct" && second.kind === "construct") {
    return first.shape === second.shape && allEqual(first.args, second.args);
  }
  if (first.kind === "global" && second.kind === "global") return first.name === second.name;
  if (first.kind !== "primitive" || second.kind !== "primitive") return false;
  const isRepeatable = first.name === "array_offset" || isPure(first);
  return isRepeatable && first.name === second.name && allEqual(first.args, second.args);
}

class SlotVacator {
  private readonly out: Builder;
  private readonly definitions: Definitions;
  /** For each result of `array_unique`, the offset of the reference that is stored in it. */
  private readonly storedAt = new Map<Atom, Atom>();
  /** The arrays in which a reference is replaced. */
  private readonly written = new Set<Atom>();

  constructor(fn: IrFunction) {
    this.out = Builder.extending(fn);
    this.definitions = definitionsIn(fn.body);
    forEachNode(fn.body, (node) => {
      if (isOperation(node, "array_store_ref"))
        this.storedAt.set(node.value.args[0], node.value.args[1]);
    });
    for (const memory of this.storedAt.keys()) {
      const source = asOperation(definitionOf(memory, this.definitions), "array_unique");
      if (source) this.written.add(source.args[0]);
    }
  }

  /** The offset that the node overwrites, if it begins a write of a reference. */
  private overwrittenBy(node: Node): Atom | undefined {
    return isOperation(node, "array_unique") ? this.storedAt.get(node.targets[0]) : undefined;
  }

  /** Whether the code overwrites what was loaded, and has no other use for the array's elements. */
  private onlyOverwrites(code: Block, load: Load): boolean {
    const [array, offset] = load.value.args;
    const uses: Node[] = [];
    forEachNode(code, (node) => {
      if (operandsOf(node).includes(array) && !isOperation(node, ...SHAPE_USES)) uses.push(node);
    });
    const overwrites = (node: Node): boolean => {
      const written = this.overwrittenBy(node);
      return written !== undefined && areEqual(written, offset, this.definitions);
    };
    return uses.length > 0 && uses.every(overwrites);
  }

  /** `earlier` holds the loads in scope whose slots are still full. */
  block(block: Block, earlier: readonly Load[]): Block {
    return this.out.block(() => {
      let loads = earlier;
      let rest = block;
      let mayHaveChanged = true;
      for (let index = 0; ; index++) {
        for (const load of mayHaveChanged ? loads : []) {
          const code = { instructions: rest.instructions.slice(index), end: rest.end };
          if (!loads.includes(load) || !this.onlyOverwrites(code, load)) continue;
          [rest, index] = [this.vacate(load, code), 0];
          loads = loads.filter((other) => other.value.args[0] !== load.value.args[0]);
        }
        const instruction = rest.instructions.at(index);
        if (!instruction)
          return mapBranches(rest.end, (branch) => this.block(branch, this.into(rest, loads)));
        this.emit(instruction, loads);
        if (
          isOperation(instruction, "array_load_ref") &&
          this.written.has(instruction.value.args[0])
        ) {
          loads = [...loads, instruction];
        }
        mayHaveChanged = instruction.kind === "join" || mentionsAny(instruction, loads);
      }
    });
  }

  /** An array from outside a loop is needed again in its next round. */
  private into({ end }: Block, loads: readonly Load[]): readonly Load[] {
    return end.kind === "loop" ? [] : loads;
  }

  private emit(instruction: Instruction, loads: readonly Load[]): void {
    if (instruction.kind !== "join") this.out.emit(instruction);
    else this.out.emit(withJoinBody(instruction, this.block(instruction.body, loads)));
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

function mentionsAny(node: Node, loads: readonly Load[]): boolean {
  return loads.some((load) => operandsOf(node).includes(load.value.args[0]));
}

export function vacateSlots(program: Program): Program {
  return rewriteUsersOf(program, ["array_load_ref"], (fn) =>
    new SlotVacator(fn).block(fn.body, []),
  );
}
