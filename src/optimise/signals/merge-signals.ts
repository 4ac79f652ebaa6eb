/**
 * Signals that nothing else can observe are merged into their consumer, as the compiler of a
 * synchronous language would. Their steps can neither act nor fail, so it does not show that they
 * now run in the consumer's turn.
 */
import { eventLoopReach } from "../../ir/analysis/event-loop.js";
import { makesSignal, surveyOf } from "../../ir/analysis/call-graph.js";
import { Builder, ownedFunction, returning } from "../../ir/build.js";
import { removeDeadCode } from "../../ir/dead-code.js";
import type { Atom, Block, FusedShape, Instruction, IrFunction, Program } from "../../ir/ir.js";
import { FunctionNames, numbered } from "../../ir/names.js";
import { calledFrom } from "../../ir/notes.js";
import { mapBlocks, substitute, withBody } from "../../ir/rewrite.js";
import { type Node, countUses, definitionsIn, operandsOf } from "../../ir/walk.js";
import { memo } from "../../support/memo.js";
import { type Definitions, definitionOf } from "../known-values.js";
import { Library } from "../simplify/library.js";
import { withFreshNames } from "../simplify/simplifier.js";
import { MergedLayout, writeMergedBody } from "./merged-function.js";
import { type Group, groupsIn } from "./signal-groups.js";
import { type SignalStep, stepOf } from "./signal-steps.js";

function isChannel(atom: Atom, definitions: Definitions): boolean {
  const made = definitionOf(atom, definitions);
  if (made?.kind !== "primitive") return atom.kind === "channel";
  return made.name === "new_channel" || made.name.startsWith("open_");
}

class Merger {
  readonly advancers: IrFunction[] = [];
  private readonly library: Library;
  private readonly names: FunctionNames;
  private readonly steps = new Map<FusedShape, SignalStep | undefined>();
  private readonly mayRunEventLoop: (node: Node) => boolean;

  constructor(program: Program, ceiling: number) {
    this.library = new Library(program, ceiling);
    this.names = new FunctionNames(this.library.order);
    this.mayRunEventLoop = eventLoopReach(program).runsIn;
  }

  /** Nothing if the program has no room for its function. */
  private shapeFor(layout: MergedLayout, fn: IrFunction): FusedShape | undefined {
    const { definition } = fn.lineage;
    const { name, serial } = this.names.claimNumbered(`${definition.name}.advance`);
    const shape: FusedShape = {
      kind: "fused",
      name: numbered(`${definition.name}.later`, serial),
      tag: 0,
      fields: layout.reprs,
      sources: layout.sources.length,
      yields: "ref",
      advance: name,
    };
    const place = calledFrom(layout.root.site.place, 0);
    const { later, body } = writeMergedBody(layout, shape, place);
    if (!this.library.budget.spend("variant", surveyOf({ body }).size)) return undefined;
    const lineage = { definition, path: ["advance"], serial };
    const header = {
      name,
      params: [later],
      results: ["ref"],
      place,
      origin: fn.origin,
      lineage,
    } as const;
    this.advancers.push(withFreshNames(ownedFunction(header, body), this.library));
    return shape;
  }

  /** Gives the root its new tail. The other signals die once their heads are no longer read. */
  private merge(group: Group, fn: IrFunction, out: Builder): Instruction[] | undefined {
    const layout = new MergedLayout(group);
    const shape = this.shapeFor(layout, fn);
    if (!shape) return undefined;
    const { site, head } = layout.root;
    const { instructions, end } = out.block(() => {
      const fields = layout.firstFields(out, site.place);
      return returning(out.construct(shape, fields, site.place), site.place);
    });
    return [
      ...instructions,
      { ...site, value: { ...site.value, args: [head, ...operandsOf(end)] } },
    ];
  }

  body(fn: IrFunction): Block {
    if (!makesSignal(fn)) return fn.body;
    const definitions = definitionsIn(fn.body);
    const surroundings = {
      isChannel: (atom: Atom): boolean => isChannel(atom, definitions),
      uses: countUses(fn.body),
      mayRunEventLoop: this.mayRunEventLoop,
      stepOf: (shape: FusedShape): SignalStep | undefined =>
        memo(this.steps, shape, () => stepOf(shape, this.library.get(shape.advance))),
    };
    const out = Builder.extending(fn);
    const firstHeads = new Map<Atom, Atom>();
    const merged = mapBlocks(fn.body, (block) => {
      const roots = new Map<number, Instruction[]>();
      for (const group of groupsIn(block, surroundings)) {
        const root = this.merge(group, fn, out);
        if (!root) continue;
        roots.set(group.at(-1)!.position, root);
        for (const { signal, head } of group.slice(0, -1)) firstHeads.set(signal, head);
      }
      const instructions = block.instructions.flatMap((each, index) => roots.get(index) ?? each);
      return { instructions, end: block.end };
    });
    if (firstHeads.size === 0) return fn.body;

    const reads = new Map<Atom, Atom>();
    for (const [variable, value] of definitionsIn(merged)) {
      const head = value.kind === "project" && firstHeads.get(value.cell);
      if (head) reads.set(variable, reads.get(head) ?? head);
    }
    return removeDeadCode(substitute(merged, (atom) => reads.get(atom) ?? atom));
  }
}

/** Gives the same program if there is nothing to merge. */
export function mergeSignals(program: Program, ceiling: number): Program {
  if (!program.functions.some(makesSignal)) return program;
  const merger = new Merger(program, ceiling);
  const functions = program.functions.map((fn) => withBody(fn, merger.body(fn)));
  if (merger.advancers.length === 0) return program;
  return { ...program, functions: [...functions, ...merger.advancers] };
}
