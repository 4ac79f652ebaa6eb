/**
 * Case of a known constructor, through a join point. Where a join point only branches on its
 * parameter, each branch gets a join point of its own, and a jump that knows its branch goes there.
 */
import { Builder, jump } from "../ir/build.js";
import type { Atom, Block, IrFunction, Join, Label } from "../ir/ir.js";
import { type Jump, labelsIn } from "../ir/analysis/labels.js";
import { mapBlocks, mapBranches, substitute } from "../ir/rewrite.js";
import { armFor, blocksInside, countUses, definitionsIn } from "../ir/walk.js";
import { type Definitions, knownData } from "./known-values.js";
import { type Case, type Switch } from "./simplify/branches.js";

function tagOf(atom: Atom, definitions: Definitions): bigint | undefined {
  if (atom.kind === "int") return atom.value;
  const known = knownData(atom, definitions);
  return known && BigInt(known.shape.tag);
}

/** Gives the same body if there is nothing to thread. */
export function threadJumps(fn: IrFunction): Block {
  const { jumps, lastJoins } = labelsIn(fn);
  const branchOn = new Map<Label, number>();
  for (const { join, end } of lastJoins) {
    if (end.kind !== "case" && end.kind !== "switch") continue;
    const index = (join.label.params as readonly Atom[]).indexOf(end.subject);
    if (index >= 0) branchOn.set(join.label, index);
  }
  if (branchOn.size === 0) return fn.body;
  const definitions = definitionsIn(fn.body);
  const knownTag = ({ label, args }: Jump): bigint | undefined =>
    tagOf(args[branchOn.get(label)!], definitions);
  const isKnown = (each: Jump): boolean => knownTag(each) !== undefined;
  const threaded = new Set([...branchOn.keys()].filter((label) => jumps.get(label)?.some(isKnown)));
  if (threaded.size === 0) return fn.body;

  const names = Builder.extending(fn);
  const uses = countUses(fn.body);
  const split = (join: Join, end: Case | Switch): Block => {
    const { params } = join.label;
    const { place } = join;
    const isUsedInBranches = params.length > 1 || uses.get(params[0]) !== 1;
    const targets = new Map<Block, Label>();
    for (const branch of blocksInside(end)) {
      targets.set(branch, names.label(params.map((each) => names.copyOf(each))));
    }

    const body = mapBlocks(join.body, (block) => {
      if (block.end.kind !== "jump" || block.end.label !== join.label) return block;
      const tag = knownTag(block.end);
      return tag === undefined
        ? block
        : { ...block, end: { ...block.end, label: targets.get(armFor(end, tag))! } };
    });
    const dispatch = mapBranches(end, (branch) => ({
      instructions: [],
      end: jump(targets.get(branch)!, params, place),
    }));
    let result: Block = { instructions: [{ ...join, body }], end: dispatch };
    for (const [branch, label] of targets) {
      const renamed = new Map<Atom, Atom>(
        params.map((param, index) => [param, label.params[index]]),
      );
      const code = isUsedInBranches
        ? substitute(branch, (atom) => renamed.get(atom) ?? atom)
        : branch;
      result = {
        instructions: [{ kind: "join", label, body: result, place }, ...code.instructions],
        end: code.end,
      };
    }
    return result;
  };

  return mapBlocks(fn.body, (block) => {
    const { instructions, end } = block;
    const last = instructions.at(-1);
    if (last?.kind !== "join" || !threaded.has(last.label)) return block;
    if (end.kind !== "case" && end.kind !== "switch") return block;
    const replacement = split(last, end);
    return {
      instructions: [...instructions.slice(0, -1), ...replacement.instructions],
      end: replacement.end,
    };
  });
}
