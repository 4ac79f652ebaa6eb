/**
 * Deforestation, after Wadler. Where one function's list is read only by another, both calls become
 * one of a new function: the producer's body, with the reader unfolded on each cell that it would
 * build. There the two recursive calls meet again, and become the new function's call of itself.
 *
 * Unfolding changes nothing that runs. Only `delayCall` moves code, so it alone answers for order.
 */
import { Builder, ownedFunction } from "../../ir/build.js";
import { selfCallsIn, surveyOf } from "../../ir/analysis/call-graph.js";
import { type Atom, type Block, type IrFunction, MAX_FIELDS, type Program } from "../../ir/ir.js";
import { FunctionNames, partOf } from "../../ir/names.js";
import { mapBlocks, withBody } from "../../ir/rewrite.js";
import {
  type DirectCall,
  definitionsIn,
  directCallIn,
  forEachNode,
  isLetOf,
} from "../../ir/walk.js";
import { memo } from "../../support/memo.js";
import { type Definitions, definitionOf, knownData } from "../known-values.js";
import { Library } from "../simplify/library.js";
import { withFreshNames } from "../simplify/simplifier.js";
import type { Switches } from "../switches.js";
import { tailRecursionAsLoop } from "../tail-recursion.js";
import { tidyFunction } from "../tidy.js";
import { Conducts } from "./conduct.js";
import { type Merge, delayCall } from "./delay-call.js";
import { buildForwards } from "./forward-builders.js";
import { type AddPart, outlineReaders } from "./loop-functions.js";
import {
  MAX_FUSED_SIZE,
  buildsOnItself,
  carries,
  mayBeCopied,
  needsNoStack,
  walksAlong,
} from "./roles.js";
import { unfoldCalls, withExits } from "./unfold.js";

/** What removes the cells that an unfolded reader takes apart. */
const CLEAN_UP: Switches = new Set(["known-case", "sink"]);
const MAX_UNFOLDINGS = 16;
/** How many fused functions may be under way, each for the body of the one before. */
const MAX_NESTING = 4;

class Fuser {
  private readonly library: Library;
  private readonly names: FunctionNames;
  private knownConducts?: Conducts;
  /** For each function, the form in which it is unfolded as a producer, if it is one. */
  private readonly producers = new Map<string, IrFunction | undefined>();
  /** The function for each reader, parameter and producer that were tried, if they gave one. */
  private readonly fused = new Map<string, string | undefined>();
  private readonly underWay: string[] = [];
  private readonly finished = new Set<string>();
  /** The functions that stand for a `loop`, and are to be one again. */
  private readonly loops = new Set<string>();

  constructor(
    private readonly program: Program,
    ceiling: number,
  ) {
    this.library = new Library(program, ceiling);
    this.names = new FunctionNames(program.functions.map((fn) => fn.name));
  }

  private get conducts(): Conducts {
    return (this.knownConducts ??= new Conducts(this.program));
  }

  run(): Program {
    let hasChanged = false;
    for (const name of this.library.order) {
      const fused = this.fuseIn(this.library.get(name));
      if (!fused) continue;
      this.library.set(fused);
      this.producers.delete(name);
      hasChanged = true;
    }
    return hasChanged ? this.library.toProgram() : this.program;
  }

  private fuseIn(original: IrFunction): IrFunction | undefined {
    if (original.lineage.isSealed) return undefined;
    let fn = this.forwards(original);
    if (!surveyOf(fn).callees.some((callee) => this.producer(callee))) return undefined;
    const definitions = definitionsIn(fn.body);
    const addLoop: AddPart = (part, write) => {
      const name = this.addPartOf(original)(part, write);
      this.loops.add(name);
      return name;
    };
    const isList = (atom: Atom): boolean => this.isMadeList(atom, definitions);
    fn = withBody(fn, outlineReaders(fn, isList, addLoop));
    const merged = this.mergeCalls(fn);
    if (merged === fn.body) return undefined;
    fn = withBody(fn, merged);
    for (let round = 0; round < MAX_UNFOLDINGS; round++) {
      const opened = this.unfoldCarriers(fn);
      if (opened === fn.body) break;
      fn = withFreshNames(withBody(fn, opened), this.library);
      fn = withBody(fn, this.mergeCalls(fn));
    }
    return this.withLoopsBack(fn);
  }

  private withLoopsBack(original: IrFunction): IrFunction {
    let fn = withFreshNames(original, this.library);
    while (surveyOf(fn).callees.some((callee) => this.loops.has(callee))) {
      const body = unfoldCalls(fn.body, Builder.extending(fn), ({ callee }) =>
        this.loops.has(callee) ? this.asLoop(callee) : undefined,
      );
      fn = withFreshNames(withBody(fn, body), this.library);
    }
    return fn;
  }

  private asLoop(name: string): IrFunction {
    const fn = withFreshNames(this.library.get(name), this.library);
    return withBody(fn, tailRecursionAsLoop(fn));
  }

  private addPartOf(owner: IrFunction): AddPart {
    return (part, write) => {
      const name = this.names.claim(`${owner.name}.${part}`);
      const written = write({ ...owner, name, lineage: partOf(owner.lineage, part) });
      this.library.reserve(written);
      this.library.set(withFreshNames(written, this.library));
      this.conducts.add(written);
      return name;
    };
  }

  private forwards(fn: IrFunction): IrFunction {
    const { forms } = surveyOf(fn);
    if (!forms.has("loop") || !forms.has("construct")) return fn;
    const body = buildForwards(fn, this.conducts, this.addPartOf(fn));
    return body === fn.body ? fn : tidyFunction(withBody(fn, body), this.library, CLEAN_UP);
  }

  private isMadeList(atom: Atom, definitions: Definitions): boolean {
    const value = definitionOf(atom, definitions);
    return value?.kind === "call" && this.producer(value.callee) !== undefined;
  }

  private producer(name: string): IrFunction | undefined {
    if (this.underWay.includes(name)) return undefined;
    if (this.producers.has(name)) return this.producers.get(name);
    const fn = this.library.get(name);
    let form: IrFunction | undefined;
    if (fn.results[0] === "ref" && mayBeCopied(fn) && !this.loops.has(name)) {
      form = buildsOnItself(fn) ? fn : this.asWrapper(fn);
    }
    this.producers.set(name, form);
    return form;
  }

  /** The function without recursion, if it then ends in the call of one that builds on itself. */
  private asWrapper(fn: IrFunction): IrFunction | undefined {
    const looping = withBody(fn, tailRecursionAsLoop(fn));
    const turned = this.forwards(looping);
    const form = turned === looping ? fn : turned;
    const builds = (callee: string): boolean => buildsOnItself(this.library.get(callee));
    return selfCallsIn(form).all === 0 && surveyOf(form).tailCallees.some(builds)
      ? form
      : undefined;
  }

  /** The last call first, so that the reader of a chain takes in one producer after another. */
  private mergeCalls(fn: IrFunction): Block {
    const out = Builder.extending(fn);
    const passed = new Set<Atom>();
    forEachNode(fn.body, (node) => directCallIn(node)?.args.forEach((arg) => passed.add(arg)));
    return mapBlocks(fn.body, (original) => {
      let block = original;
      for (let index = original.instructions.length - 1; index >= 0; index--) {
        const call = block.instructions[index];
        if (!isLetOf(call, "call") || !passed.has(call.targets[0])) continue;
        if (!this.producer(call.value.callee)) continue;
        const rest = { instructions: block.instructions.slice(index + 1), end: block.end };
        const merge: Merge = (reader, position) => this.merge(reader, position, call.value);
        const delayed = delayCall(call, rest, { out, conducts: this.conducts, merge });
        if (!delayed) continue;
        const before = block.instructions.slice(0, index);
        block = { instructions: [...before, ...delayed.instructions], end: delayed.end };
      }
      return block;
    });
  }

  private merge(reader: DirectCall, index: number, producer: DirectCall): DirectCall | undefined {
    const args = reader.args.toSpliced(index, 1, ...producer.args);
    if (args.length > MAX_FIELDS || this.underWay.includes(reader.callee)) return undefined;
    const key = `${reader.callee} ${index} ${producer.callee}`;
    const callee = memo(this.fused, key, () =>
      this.fuse(key, reader.callee, index, producer.callee),
    );
    // Fused functions that called each other would not become a loop.
    if (callee === undefined || this.underWay.slice(0, -1).includes(callee)) return undefined;
    return { callee, args };
  }

  private fuse(
    key: string,
    readerName: string,
    index: number,
    producerName: string,
  ): string | undefined {
    const { library, conducts } = this;
    const reader = library.get(readerName);
    const producer = this.producer(producerName)!;
    if (!walksAlong(reader, index) || this.underWay.length >= MAX_NESTING) return undefined;
    if (!library.budget.allows("specialise", surveyOf(reader).size + surveyOf(producer).size)) {
      return undefined;
    }
    const name = this.names.claim(`${readerName}{+${producerName}}`);
    const composed = compose(
      name,
      withFreshNames(reader, library),
      index,
      withFreshNames(producer, library),
    );
    library.reserve(composed);
    conducts.add(composed, conducts.ofFunction(readerName) | conducts.ofFunction(producerName));
    this.fused.set(key, name);
    this.underWay.push(name);
    const fn = this.drive(composed);
    this.underWay.pop();

    const isTied = selfCallsIn(producer).all === 0 || (fn && selfCallsIn(fn).all > 0);
    if (!fn || !isTied || (needsNoStack(reader) && !needsNoStack(fn))) return undefined;
    if (this.loops.has(readerName)) {
      if (selfCallsIn(fn).all > selfCallsIn(fn).tail) return undefined;
      this.loops.add(name);
    }
    // A body that has been tidied once is not simplified again, but a copy is.
    library.set(withFreshNames(fn, library));
    this.finished.add(name);
    return name;
  }

  /** Unfolds and merges until nothing is left to do. Gives nothing if no calls were merged. */
  private drive(composed: IrFunction): IrFunction | undefined {
    let fn = composed;
    let hasMerged = false;
    for (let round = 0; round < MAX_UNFOLDINGS; round++) {
      fn = tidyFunction(fn, this.library, CLEAN_UP);
      if (surveyOf(fn).size > MAX_FUSED_SIZE) return undefined;
      let body = this.unfoldReaders(fn);
      if (body === fn.body) {
        body = this.mergeCalls(fn);
        hasMerged ||= body !== fn.body;
      }
      if (body === fn.body) body = this.unfoldCarriers(fn);
      if (body === fn.body) return hasMerged ? fn : undefined;
      fn = withBody(fn, body);
    }
    return undefined;
  }

  private unfoldReaders(fn: IrFunction): Block {
    const definitions = definitionsIn(fn.body);
    return unfoldCalls(fn.body, Builder.extending(fn), ({ callee, args }) => {
      const reader = this.library.get(callee);
      const isKnown = (arg: Atom, index: number): boolean =>
        knownData(arg, definitions) !== undefined && walksAlong(reader, index);
      if (this.underWay.includes(callee) || !args.some(isKnown)) return undefined;
      return withFreshNames(reader, this.library);
    });
  }

  /** The reader of an appended list first reads what is in front. That becomes an inner loop. */
  private unfoldCarriers(fn: IrFunction): Block {
    const definitions = definitionsIn(fn.body);
    return unfoldCalls(fn.body, Builder.extending(fn), ({ callee, args }) => {
      const reader = this.library.get(callee);
      const isCarried = (arg: Atom, index: number): boolean =>
        this.isMadeList(arg, definitions) && carries(reader, index);
      if (!this.finished.has(callee) || !args.some(isCarried)) return undefined;
      return this.library.budget.spend("specialise", surveyOf(reader).size)
        ? this.asLoop(callee)
        : undefined;
    });
  }
}

/** The producer's body, which calls the reader wherever it has its list. */
function compose(
  name: string,
  reader: IrFunction,
  index: number,
  producer: IrFunction,
): IrFunction {
  const body = withExits(producer, Builder.extending(producer), (list) => ({
    kind: "tailCall",
    callee: reader.name,
    args: (reader.params as readonly Atom[]).with(index, list),
    place: reader.place,
  }));
  const params = reader.params.toSpliced(index, 1, ...producer.params);
  const origin = producer.origin === "user" ? "user" : reader.origin;
  return ownedFunction({ ...reader, name, params, origin }, body);
}

/** The simplifier must follow. Gives the same program if nothing is fused. */
export function fuseLists(program: Program, ceiling: number): Program {
  return new Fuser(program, ceiling).run();
}
