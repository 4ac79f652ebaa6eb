/**
 * Primitives for `|>` and `mk_sig` (thesis, §6.2), made for each program. A `laterapp`, its
 * `delay`, its closure and the `sync`s under it become one cell, with a function that advances it.
 * `tail s` becomes `s` itself, and `wait c` becomes `c`.
 */
import type { Place } from "../../support/diagnostics/diagnostic.js";
import { valueReprOf } from "../../ir/build.js";
import { makesSignal, surveyOf } from "../../ir/analysis/call-graph.js";
import { removeDeadCode } from "../../ir/dead-code.js";
import {
  type Atom,
  type Block,
  type FusedShape,
  type Instruction,
  type IrFunction,
  MAX_FIELDS,
  type Program,
} from "../../ir/ir.js";
import { memo } from "../../support/memo.js";
import { FunctionNames, numbered } from "../../ir/names.js";
import type { Enumeration, NotedPlace } from "../../ir/notes.js";
import { mapBlocks, substitute, withBody } from "../../ir/rewrite.js";
import { type LetOf, countUses, definitionsIn, functionsByName, isLetOf } from "../../ir/walk.js";
import { definitionOf } from "../known-values.js";
import { tailRecursionAsLoop } from "../tail-recursion.js";
import { writeAdvanceFunction } from "./advance-function.js";
import {
  type Applied,
  type LaterTree,
  LaterTrees,
  applicationsIn,
  capturesOf,
  describeApplied,
  sourcesOf,
} from "./later-trees.js";

class Fuser {
  readonly advancers: IrFunction[] = [];
  private readonly functions: ReadonlyMap<string, IrFunction>;
  private readonly names: FunctionNames;
  /** Equal trees share a shape, so that a combinator's next tail can be built in its last. */
  private readonly shapes = new Map<string, FusedShape>();
  private readonly syncNumbers = new Map<unknown, number>();

  constructor(program: Program) {
    this.functions = functionsByName(program.functions);
    this.names = new FunctionNames(this.functions.keys());
  }

  private keyOf(tree: LaterTree, indexOf: (atom: Atom) => number): string {
    if (tree.kind === "sync") {
      const number = memo(this.syncNumbers, tree.shape, () => this.syncNumbers.size);
      return `sync ${number} ${this.keyOf(tree.left, indexOf)} ${this.keyOf(tree.right, indexOf)}`;
    }
    if (tree.kind !== "apply") return `${tree.kind} ${tree.yields} ${indexOf(tree.source)}`;
    const { applied } = tree;
    const code = `${describeApplied(applied)} ${capturesOf(applied).map(indexOf).join()}`;
    return `apply ${tree.yields} ${code} ${this.keyOf(tree.inner, indexOf)}`;
  }

  /** A captured literal has no notes, but the parameter that takes it has. */
  private enumerationOf(atom: Atom, applied: readonly Applied[]): Enumeration | undefined {
    for (const each of applied) {
      if (each.kind !== "thunk" || !each.captured.includes(atom)) continue;
      const param = this.functions.get(each.callee)?.params[each.captured.indexOf(atom)];
      if (param?.enumeration) return param.enumeration;
    }
    return atom.kind === "variable" ? atom.enumeration : undefined;
  }

  private fuse(
    fn: IrFunction,
    site: LetOf<"construct">,
    tree: LaterTree,
    bare: (atom: Atom) => Atom,
    boundAt: ReadonlyMap<Atom, Place>,
  ): Instruction {
    const applications = applicationsIn(tree);
    const applied = applications.map((each) => each.applied);
    const sources = new Set(sourcesOf(tree).map(bare));
    const captured = applied.flatMap(capturesOf).map(bare);
    const args = [...new Set([...sources, ...captured])];
    if (args.length > MAX_FIELDS) return site;
    const indexOf = (atom: Atom): number => args.indexOf(bare(atom));

    const shape = memo(this.shapes, this.keyOf(tree, indexOf), () => {
      const owner = (applied[0].kind === "thunk" && this.functions.get(applied[0].callee)) || fn;
      const { definition } = owner.lineage;
      const { name: advance, serial } = this.names.claimNumbered(`${definition.name}.advance`);
      const name = numbered(`${definition.name}.later`, serial);
      const fields = args.map(valueReprOf);
      const uncaptured = [...sources].filter((each) => !captured.includes(each)).map(indexOf);
      const made: FusedShape = {
        kind: "fused",
        name,
        tag: 0,
        fields,
        enumerations: args.map((arg) => this.enumerationOf(arg, applied)),
        sources: sources.size,
        uncaptured: sources.size > 1 && uncaptured.length > 0 ? uncaptured : undefined,
        yields: tree.yields,
        advance,
      };
      const names = args.map((arg) => (arg.kind === "variable" ? arg.name : "held"));
      this.advancers.push(
        writeAdvanceFunction(made, tree, indexOf, names, {
          place: site.place,
          origin: owner.origin,
          lineage: { definition, path: ["advance"], serial },
        }),
      );
      return made;
    });
    const place: NotedPlace = {
      ...site.place,
      parts: applications.map(({ bound }) => boundAt.get(bound)!),
    };
    return { ...site, place, value: { kind: "construct", shape, args } };
  }

  body(fn: IrFunction): Block {
    const kindsBuilt = [...surveyOf(fn).shapesBuilt].map((shape) => shape.kind);
    if (!kindsBuilt.some((kind) => kind === "laterapp" || kind === "tail" || kind === "wait")) {
      return fn.body;
    }
    // A combinator that calls itself could not be inlined into its step; one that loops can.
    const body = makesSignal(fn) ? tailRecursionAsLoop(fn) : fn.body;
    const definitions = definitionsIn(body);
    const uses = countUses(body);
    const bare = (atom: Atom): Atom => {
      const built = definitionOf(atom, definitions);
      const isWrapper =
        built?.kind === "construct" && (built.shape.kind === "tail" || built.shape.kind === "wait");
      return isWrapper ? built.args[0] : atom;
    };
    const fused = mapBlocks(body, ({ instructions, end }) => {
      const boundHere = new Map<Atom, Place>();
      for (const each of instructions) {
        if (each.kind === "let") {
          each.targets.forEach((target) => boundHere.set(target, each.place));
        }
      }
      const trees = new LaterTrees(
        definitions,
        (variable) => boundHere.has(variable) && uses.get(variable) === 1,
      );
      const rewrite = (each: Instruction): Instruction =>
        isLetOf(each, "construct") && each.value.shape.kind === "laterapp"
          ? this.fuse(fn, each, trees.rootedAt(each.targets[0]), bare, boundHere)
          : each;
      return { instructions: instructions.map(rewrite), end };
    });
    return removeDeadCode(substitute(fused, bare));
  }
}

/** Gives the same program if it has no `Later` values. */
export function fuseLaters(program: Program): Program {
  const fuser = new Fuser(program);
  const functions = program.functions.map((fn) => withBody(fn, fuser.body(fn)));
  const isUnchanged = functions.every((fn, index) => fn.body === program.functions[index].body);
  return isUnchanged ? program : { ...program, functions: [...functions, ...fuser.advancers] };
}
