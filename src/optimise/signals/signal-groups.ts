/** Finds, among the signals that one block makes, those that only one other signal can observe. */
import type { Atom, Block, FusedShape, SignalShape, Variable } from "../../ir/ir.js";
import { type LetOf, type Node, forEachNode, isLetOf } from "../../ir/walk.js";
import { memo } from "../../support/memo.js";
import type { SignalStep } from "./signal-steps.js";

/** A signal whose tail is a state machine. */
export interface Machine {
  readonly signal: Variable;
  readonly signalShape: SignalShape;
  readonly head: Atom;
  /** The instruction that makes the signal, and its index in the block. */
  readonly site: LetOf<"construct">;
  readonly position: number;
  readonly tailShape: FusedShape;
  readonly sources: readonly Atom[];
  readonly state: readonly Atom[];
  readonly step: SignalStep;
}

/** In the order in which they are made. Only the last, the root, is seen from outside. */
export type Group = readonly Machine[];

export interface Surroundings {
  /** Counted over the whole function. */
  readonly uses: ReadonlyMap<Variable, number>;
  readonly stepOf: (shape: FusedShape) => SignalStep | undefined;
  readonly mayRunEventLoop: (node: Node) => boolean;
  readonly isChannel: (atom: Atom) => boolean;
}

/** Keeps the merged cell and its function of moderate size. */
const MAX_GROUP_FIELDS = 64;

function machinesIn({ instructions }: Block, surroundings: Surroundings): Machine[] {
  const { uses, stepOf, isChannel } = surroundings;
  const built = new Map<Atom, LetOf<"construct">>();
  const machines: Machine[] = [];
  instructions.forEach((site, position) => {
    if (!isLetOf(site, "construct")) return;
    const { shape: signalShape, args } = site.value;
    built.set(site.targets[0], site);
    // A head in a merged cell could not be dropped early, so state signals stay as they are.
    if (signalShape.kind !== "signal" || signalShape.holdsState) return;
    const tail = built.get(args[1]);
    if (tail?.value.shape.kind !== "fused" || uses.get(tail.targets[0]) !== 1) return;
    const tailShape = tail.value.shape;
    const step = stepOf(tailShape);
    if (!step) return;
    const sources = tail.value.args.slice(0, tailShape.sources);
    if (!step.channels.every((index) => isChannel(sources[index]))) return;
    const state = tail.value.args.slice(tailShape.sources);
    const [signal] = site.targets;
    const [head] = args;
    machines.push({ signal, signalShape, head, site, position, tailShape, sources, state, step });
  });
  return machines;
}

/** For each instruction, how many of those up to it may run the event loop. */
function loopsBefore({ instructions }: Block, { mayRunEventLoop }: Surroundings): number[] {
  let loops = 0;
  return instructions.map((instruction) => {
    const end = { kind: "return", values: [], place: instruction.place } as const;
    forEachNode({ instructions: [instruction], end }, (node) => {
      if (mayRunEventLoop(node)) loops++;
    });
    return loops;
  });
}

/** For each signal, the positions of the instructions that read its head, once for each read. */
function headReadsIn({ instructions }: Block): Map<Atom, number[]> {
  const reads = new Map<Atom, number[]>();
  instructions.forEach((instruction, position) => {
    const end = { kind: "return", values: [], place: instruction.place } as const;
    forEachNode({ instructions: [instruction], end }, (node) => {
      if (!isLetOf(node, "project")) return;
      memo(reads, node.value.cell, () => []).push(position);
    });
  });
  return reads;
}

function fieldsOf({ sources, step }: Machine): number {
  return step.tuples.reduce((sum, tuple) => sum + (tuple?.fields.length ?? 1), sources.length);
}

/** The groups of two signals or more. */
export function groupsIn(block: Block, surroundings: Surroundings): Group[] {
  const machines = machinesIn(block, surroundings);
  if (machines.length < 2) return [];
  const loops = loopsBefore(block, surroundings);
  const headReads = headReadsIn(block);
  /** For each signal, the group of each machine that has it as a source. A root comes first. */
  const consumers = new Map<Atom, Machine[][]>();
  const groups: Machine[][] = [];

  const canJoin = (machine: Machine, waiting: readonly Machine[][]): boolean => {
    const [group] = waiting;
    if (!group || waiting.some((other) => other !== group)) return false;
    const [root] = group;
    const reads = headReads.get(machine.signal) ?? [];
    // Until a step has run, the head is the one that the signal was made with.
    const last = reads.reduce((latest, read) => Math.max(latest, read), root.position);
    return (
      surroundings.uses.get(machine.signal) === waiting.length + reads.length &&
      loops[last] === loops[machine.position] &&
      group.reduce((sum, each) => sum + fieldsOf(each), fieldsOf(machine)) <= MAX_GROUP_FIELDS
    );
  };

  for (const machine of machines.toReversed()) {
    const waiting = consumers.get(machine.signal) ?? [];
    const group = canJoin(machine, waiting) ? waiting[0] : [];
    if (group.push(machine) === 1) groups.push(group);
    for (const source of machine.sources) memo(consumers, source, () => []).push(group);
  }
  return groups.filter((group) => group.length > 1).map((group) => group.toReversed());
}
