/** Small fields that share the header's 16 bits with the tag, which keeps the lowest. */
import type { Atom, IrFunction, Packing, Shape, Variable } from "./ir.js";
import { directCallIn, forEachNode, functionsByName, isLetOf } from "./walk.js";

export const TAG_BITS = 16;

/** The C runtime describes a packed field by one digit. */
export const MAX_PACKED_BITS = 9;

/** For each field, its bits in the header, or 0 if it has a word. */
export function widthsOf(packing: Packing | undefined, shape: Shape): readonly number[] {
  return packing?.get(shape) ?? shape.fields.map(() => 0);
}

export function packedBitsOf(widths: readonly number[]): number {
  return widths.reduce((sum, width) => sum + width, 0);
}

/** After the header. */
export function wordsOf(packing: Packing | undefined, shape: Shape): number {
  return widthsOf(packing, shape).filter((width) => width === 0).length;
}

/** The bits that are left for the tag in a cell of any of these shapes. */
export function tagBitsOf(packing: Packing | undefined, family: readonly Shape[]): number {
  const taken = family.map((shape) => packedBitsOf(packing?.get(shape) ?? []));
  return TAG_BITS - taken.reduce((most, bits) => Math.max(most, bits), 0);
}

/** Sets of things that were said to belong together. */
export class Groups<Member> {
  private readonly parents = new Map<Member, Member>();

  leaderOf(member: Member): Member {
    let leader = member;
    while (this.parents.has(leader)) leader = this.parents.get(leader)!;
    if (leader !== member) this.parents.set(member, leader);
    return leader;
  }

  join(left: Member, right: Member): void {
    const [kept, joined] = [this.leaderOf(left), this.leaderOf(right)];
    if (kept !== joined) this.parents.set(joined, kept);
  }
}

/** Joins each token to the shapes that its cell may have had, and to those it may be reused as. */
export function groupByReuse(functions: readonly IrFunction[]): Groups<Shape | Variable> {
  const groups = new Groups<Shape | Variable>();
  const byName = functionsByName(functions);
  const pass = (args: readonly Atom[], params: readonly Variable[]): void =>
    args.forEach((arg, index) => {
      if (arg.kind === "variable" && arg.repr === "token") groups.join(arg, params[index]);
    });
  for (const fn of functions) {
    forEachNode(fn.body, (node) => {
      const call = directCallIn(node);
      if (call) pass(call.args, byName.get(call.callee)!.params);
      else if (node.kind === "jump" || node.kind === "loop") pass(node.args, node.label.params);
      else if (node.kind === "release" && node.token) groups.join(node.shape, node.token);
      else if (isLetOf(node, "reset")) groups.join(node.value.shape, node.targets[0]);
      else if (isLetOf(node, "reuse")) groups.join(node.value.shape, node.value.token);
    });
  }
  return groups;
}
