/** Writing a function's body in place of its call. The simplifier must then renumber the result. */
import { type Builder, jump } from "../../ir/build.js";
import { isPure } from "../../ir/dead-code.js";
import type { Atom, Block, Expr, IrFunction, Let, Terminator } from "../../ir/ir.js";
import { mapBlocks, mapEndAtoms, mapExprAtoms, substitute } from "../../ir/rewrite.js";
import { type DirectCall, directCallIn } from "../../ir/walk.js";

/** The most instructions after a call that are copied to each way out of its body. */
const MAX_COPIED = 12;

/** The function's body, with what `exit` writes wherever it has its result. */
export function withExits(fn: IrFunction, out: Builder, exit: (result: Atom) => Terminator): Block {
  return mapBlocks(fn.body, (block) => {
    const { end } = block;
    if (end.kind !== "return" && end.kind !== "tailCall" && end.kind !== "tailApply") return block;
    return out.block(() => {
      out.splice(block);
      if (end.kind === "return") return exit(end.values[0]);
      const value: Expr =
        end.kind === "tailCall"
          ? { kind: "call", callee: end.callee, args: end.args }
          : { kind: "apply", closure: end.closure, args: end.args };
      return exit(out.bind("result", fn.results[0], value, end.place));
    });
  });
}

function appliedTo(fn: IrFunction, args: readonly Atom[]): IrFunction {
  const given = new Map<Atom, Atom>(fn.params.map((param, index) => [param, args[index]]));
  return { ...fn, body: substitute(fn.body, (atom) => given.get(atom) ?? atom) };
}

/** The constructors around a result stay next to each call that gives it, so as to become a loop. */
function unfoldBefore(callee: IrFunction, call: Let, rest: Block, out: Builder): Block {
  const { instructions, end } = rest;
  const lets = instructions.filter(
    (each): each is Let => each.kind === "let" && isPure(each.value),
  );
  const isShort = lets.length === instructions.length && lets.length <= MAX_COPIED;
  if (!isShort || (end.kind !== "return" && end.kind !== "tailCall")) {
    const label = out.label(call.targets);
    const body = withExits(callee, out, (result) => jump(label, [result], call.place));
    return {
      instructions: [{ kind: "join", label, body, place: call.place }, ...instructions],
      end,
    };
  }
  return withExits(callee, out, (result) => {
    const copies = new Map<Atom, Atom>([[call.targets[0], result]]);
    const copied = (atom: Atom): Atom => copies.get(atom) ?? atom;
    for (const { targets, value, place } of lets) {
      copies.set(targets[0], out.bindCopyOf(targets[0], mapExprAtoms(value, copied), place));
    }
    return mapEndAtoms(end, copied);
  });
}

/**
 * Unfolds the first call in each block for which `bodyFor` gives a function, whose variables must
 * be new. Gives the same body if there is none.
 */
export function unfoldCalls(
  body: Block,
  out: Builder,
  bodyFor: (call: DirectCall) => IrFunction | undefined,
): Block {
  return mapBlocks(body, (block, original) => {
    if (block !== original) return block;
    const { instructions, end } = block;
    for (const [index, node] of [...instructions, end].entries()) {
      const call = directCallIn(node);
      const fn = call && bodyFor(call);
      if (!fn) continue;
      const callee = appliedTo(fn, call.args);
      const rest = { instructions: instructions.slice(index + 1), end };
      const unfolded = node.kind === "let" ? unfoldBefore(callee, node, rest, out) : callee.body;
      const before = instructions.slice(0, index);
      return { instructions: [...before, ...unfolded.instructions], end: unfolded.end };
    }
    return block;
  });
}
