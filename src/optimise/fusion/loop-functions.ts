/** A `loop` that walks along a list, as a function, so that it is fused as any other reader is. */
import { Builder, jump, ownedFunction, valueReprOf } from "../../ir/build.js";
import type { Atom, Block, IrFunction, Label, Terminator, Variable } from "../../ir/ir.js";
import { mapBlocks } from "../../ir/rewrite.js";
import { countUses } from "../../ir/walk.js";
import {
  type Loop,
  attachExits,
  detachExits,
  leavingBlocks,
  variablesBoundIn,
} from "../arrays/loop-exits.js";

/** Names a part of a function, has it written, adds it to the program and gives the name. */
export type AddPart = (part: string, write: (like: IrFunction) => IrFunction) => string;

export function freeVariables(block: Block): Variable[] {
  const bound = variablesBoundIn(block);
  return [...countUses(block).keys()].filter((variable) => !bound.has(variable));
}

/** A jump to `exit` becomes its return. */
function asFunction(
  loop: Loop,
  free: readonly Variable[],
  like: IrFunction,
  exit?: Label,
): IrFunction {
  const body = mapBlocks(loop.body, (block): Block => {
    const { instructions, end } = block;
    if (end.kind !== "jump") return block;
    const { place } = end;
    if (end.label === exit) {
      return { instructions, end: { kind: "return", values: end.args, place } };
    }
    if (end.label !== loop.label) return block;
    const args = [...end.args, ...free];
    return { instructions, end: { kind: "tailCall", callee: like.name, args, place } };
  });
  const results = exit ? exit.params.map(valueReprOf) : like.results;
  return ownedFunction({ ...like, params: [...loop.label.params, ...free], results }, body);
}

/** Nothing, unless the loop always ends its function or always gives one label one value. */
function asCall(loop: Loop, out: Builder, addPart: AddPart): Block | undefined {
  const { place } = loop;
  const whole = { instructions: [], end: loop };
  const ends = leavingBlocks(whole).flatMap(({ end }) => (end.kind === "fail" ? [] : [end]));
  const labels = new Set(ends.map((end) => (end.kind === "jump" ? end.label : undefined)));
  const [exit] = labels;
  if (labels.size !== 1 || (exit && exit.params.length !== 1)) return undefined;
  const free = freeVariables(loop.body).filter((each) => !loop.label.params.includes(each));
  const callee = addPart("loop", (like) => asFunction(loop, free, like, exit));
  const args = [...loop.args, ...free];
  return out.block((): Terminator => {
    if (!exit) return { kind: "tailCall", callee, args, place };
    const result = out.bindCopyOf(exit.params[0], { kind: "call", callee, args }, place);
    return jump(exit, [result], place);
  });
}

/** The body with a call in place of each loop that starts from one of the lists. */
export function outlineReaders(
  fn: IrFunction,
  isList: (atom: Atom) => boolean,
  addPart: AddPart,
): Block {
  const out = Builder.extending(fn);
  return mapBlocks(fn.body, (block) => {
    const { instructions, end } = block;
    if (end.kind !== "loop" || !end.args.some(isList)) return block;
    // The code after the loop stays where it is, if there is one way to it.
    const { core, exits } = detachExits(end, out);
    const alone = asCall(core, out, addPart);
    const call = alone ? attachExits(alone, exits) : asCall(end, out, addPart);
    return call ? { instructions: [...instructions, ...call.instructions], end: call.end } : block;
  });
}
