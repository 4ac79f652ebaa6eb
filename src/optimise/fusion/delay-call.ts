/**
 * Puts a call off, on each path, until the call that reads its result, and makes one call of the
 * two. Where it cannot wait any longer it is made as it was: before code that must follow it, before
 * any other use, and before the path ends, unless nothing would show that it is left out.
 */
import type { Builder } from "../../ir/build.js";
import type { Atom, Block, Instruction, Join, Label, Terminator } from "../../ir/ir.js";
import { mapBranches, substitute, withJoinBody } from "../../ir/rewrite.js";
import {
  type DirectCall,
  type LetOf,
  type Node,
  blocksInside,
  directCallIn,
  isLetOf,
  operandsOf,
  someNode,
} from "../../ir/walk.js";
import { type Conduct, type Conducts, isIdle, mayWaitFor } from "./conduct.js";

/** One call that does what `reader` does when its argument at `index` is the delayed call. */
export type Merge = (reader: DirectCall, index: number) => DirectCall | undefined;

/** The labels that the call may still be waiting at. No jump to one may follow it. */
type Open = readonly Label[];

function jumpsTo(open: Open, block: Block): boolean {
  return (
    open.length > 0 && someNode(block, (node) => node.kind === "jump" && open.includes(node.label))
  );
}

function from({ instructions, end }: Block, start: number): Block {
  return { instructions: instructions.slice(start), end };
}

function after(instructions: readonly Instruction[], block: Block): Block {
  return { instructions: [...instructions, ...block.instructions], end: block.end };
}

class CallDelayer {
  /** The nodes that stand for both calls. */
  readonly merged = new Set<Node>();
  private readonly result: Atom;
  private readonly conduct: Conduct;

  constructor(
    private readonly call: LetOf<"call">,
    private readonly out: Builder,
    private readonly conducts: Conducts,
    private readonly merge: Merge,
  ) {
    [this.result] = call.targets;
    this.conduct = conducts.ofNode(call);
  }

  /** The block, entered with the call still to be made. Nothing, if it must be made before. */
  into(block: Block, open: Open): Block | undefined {
    const passed: Instruction[] = [];
    for (const [index, instruction] of block.instructions.entries()) {
      const crossed = this.across(instruction, open);
      if (!crossed) {
        const rest = from(block, index);
        const settled = this.intoJoin(rest, open) ?? this.settle(rest, open);
        return settled && after(passed, settled);
      }
      passed.push(crossed);
    }
    const last = { instructions: [], end: block.end };
    const end = this.throughEnd(block.end, open);
    const settled = end ? { instructions: [], end } : this.settle(last, open);
    return settled && after(passed, settled);
  }

  private isReadIn(block: Block): boolean {
    return someNode(block, (node) => operandsOf(node).includes(this.result));
  }

  private waitsFor(node: Node): boolean {
    if (operandsOf(node).includes(this.result)) return false;
    return mayWaitFor(this.conduct, this.conducts.ofNode(node));
  }

  private across(instruction: Instruction, open: Open): Instruction | undefined {
    if (instruction.kind !== "join") return this.waitsFor(instruction) ? instruction : undefined;
    const body = this.into(instruction.body, [...open, instruction.label]);
    return body && withJoinBody(instruction, body);
  }

  /** For a block that starts with a join point, inside which are all the uses. */
  private intoJoin(block: Block, open: Open): Block | undefined {
    const join = block.instructions[0] as Join;
    const rest = from(block, 1);
    if (block.instructions[0].kind !== "join" || open.length > 0) return undefined;
    const body = this.isReadIn(rest) ? undefined : this.into(join.body, open);
    return body && after([withJoinBody(join, body)], rest);
  }

  private throughEnd(end: Terminator, open: Open): Terminator | undefined {
    if (!this.waitsFor(end)) return undefined;
    if (end.kind === "jump" && open.includes(end.label)) return end;
    const inner = end.kind === "loop" ? [...open, end.label] : open;
    const branches = new Map<Block, Block>();
    for (const branch of blocksInside(end)) {
      const delayed = this.into(branch, inner);
      if (!delayed) return undefined;
      branches.set(branch, delayed);
    }
    return branches.size > 0 ? mapBranches(end, (branch) => branches.get(branch)!) : undefined;
  }

  /** The call can wait no longer than the start of the block. */
  private settle(block: Block, open: Open): Block | undefined {
    if (jumpsTo(open, block)) return undefined;
    if (isIdle(this.conduct) && !this.isReadIn(block)) return block;
    const merged = this.mergedWithFirst(block);
    if (merged) return merged;
    const target = this.out.copyOf(this.call.targets[0]);
    const renamed = substitute(block, (atom) => (atom === this.result ? target : atom));
    return after([{ ...this.call, targets: [target] }], renamed);
  }

  private mergedWithFirst(block: Block): Block | undefined {
    const first = block.instructions.at(0) ?? block.end;
    const reader = directCallIn(first);
    const index = reader?.args.indexOf(this.result) ?? -1;
    if (!reader || index < 0 || reader.args.lastIndexOf(this.result) !== index) return undefined;
    const rest = from(block, 1);
    const both =
      first.kind === "let" && this.isReadIn(rest) ? undefined : this.merge(reader, index);
    if (!both) return undefined;
    if (isLetOf(first, "call")) {
      const node: Instruction = { ...first, value: { kind: "call", ...both } };
      this.merged.add(node);
      return after([node], rest);
    }
    const end: Terminator = { kind: "tailCall", ...both, place: first.place };
    this.merged.add(end);
    return { instructions: [], end };
  }
}

/** What takes the place of the call and the block after it, if it meets a reader on some path. */
export function delayCall(
  call: LetOf<"call">,
  rest: Block,
  context: { readonly out: Builder; readonly conducts: Conducts; readonly merge: Merge },
): Block | undefined {
  const delayer = new CallDelayer(call, context.out, context.conducts, context.merge);
  const block = delayer.into(rest, []);
  return block && someNode(block, (node) => delayer.merged.has(node)) ? block : undefined;
}
