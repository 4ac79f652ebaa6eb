/**
 * A function that builds a tuple or an option for a caller that only takes it apart gets a worker,
 * which returns the fields, after the constructor's tag if the type has several. The caller builds
 * the value again, for the simplifier to remove. Other callers keep the original.
 */
import { Builder, ownedFunction } from "../../ir/build.js";
import { surveyOf } from "../../ir/analysis/call-graph.js";
import type { Atom, Block, DataShape, IrFunction, Program, ValueRepr } from "../../ir/ir.js";
import { memo } from "../../support/memo.js";
import { FunctionNames } from "../../ir/names.js";
import { mapBlocks, substitute } from "../../ir/rewrite.js";
import { TailCalls } from "../../ir/analysis/tail-calls.js";
import { definitionsIn, forEachNode, functionsByName, isLetOf, operandsOf } from "../../ir/walk.js";
import { Budget } from "../budget.js";
import { type Outline, dataOutline, leavesOf } from "./outlines.js";
import { type DataOutline, type Worker, buildResult, returnFields } from "./workers.js";

const MAX_RESULTS = 8;

/** The constructors of the variables that are only matched and read from. */
function onlyTakenApart(body: Block): Map<Atom, readonly DataShape[]> {
  const families = new Map<Atom, readonly DataShape[]>();
  const usedWhole = new Set<Atom>();
  forEachNode(body, (node) => {
    if (node.kind === "case") families.set(node.subject, node.family);
    else if (!isLetOf(node, "project")) operandsOf(node).forEach((atom) => usedWhole.add(atom));
    else if (node.value.shape.kind === "data" && node.value.shape.alone) {
      families.set(node.value.cell, [node.value.shape]);
    }
  });
  usedWhole.forEach((atom) => families.delete(atom));
  return families;
}

class ResultUnboxer {
  private readonly originals: ReadonlyMap<string, IrFunction>;
  private readonly names: FunctionNames;
  private readonly tailCalls: TailCalls;
  private readonly workers = new Map<string, Worker | undefined>();
  /** Grows as workers are asked for. */
  private readonly functions: (() => IrFunction)[];

  constructor(
    private readonly program: Program,
    private readonly budget: Budget,
  ) {
    this.originals = functionsByName(program.functions);
    this.names = new FunctionNames(this.originals.keys());
    this.tailCalls = new TailCalls(program);
    this.functions = program.functions.map((fn) => () => fn);
  }

  run(): Program {
    const functions: IrFunction[] = [];
    for (const write of this.functions) functions.push(this.callWorkers(write()));
    return functions.length > this.originals.size ? { ...this.program, functions } : this.program;
  }

  /** The data that the function builds to return, or that those it tail-calls do. */
  private outlinesReturnedBy(fn: IrFunction, depth = 0): DataOutline[] {
    const definitions = definitionsIn(fn.body);
    const outlines: DataOutline[] = [];
    forEachNode(fn.body, (node) => {
      if (node.kind === "tailCall" && node.callee !== fn.name && depth === 0) {
        outlines.push(...this.outlinesReturnedBy(this.originals.get(node.callee)!, depth + 1));
      }
      if (node.kind !== "return" || node.values[0].kind !== "variable") return;
      const outline = dataOutline(node.values[0], definitions);
      if (outline.kind === "data") outlines.push(outline);
    });
    return outlines;
  }

  private workerFor(callee: string, family: readonly DataShape[]): Worker | undefined {
    return memo(this.workers, callee, () => {
      const fn = this.originals.get(callee)!;
      const built = fn.lineage.isSealed ? [] : this.outlinesReturnedBy(fn);
      if (built.length === 0 || !this.tailCalls.onlyNeedsItsOwn(fn)) return undefined;
      const variants = family.map((shape): DataOutline => {
        const parts = shape.fields.map((repr): Outline => ({
          kind: "unknown",
          repr,
          name: "field",
        }));
        return built.find((outline) => outline.shape === shape) ?? { kind: "data", shape, parts };
      });
      const fields = variants.flatMap(leavesOf).map((leaf) => leaf.repr);
      const results: ValueRepr[] = family.length > 1 ? ["int", ...fields] : fields;
      if (results.length > MAX_RESULTS) return undefined;
      if (!this.budget.spend("variant", surveyOf(fn).size)) return undefined;
      const worker = { name: this.names.claim(`${callee}.unboxed`), variants, results };
      this.functions.push(() => this.writeWorker(fn, worker));
      return worker;
    });
  }

  private writeWorker(fn: IrFunction, worker: Worker): IrFunction {
    const definitions = definitionsIn(fn.body);
    const out = Builder.extending(fn);
    const body = mapBlocks(fn.body, (block) =>
      out.block(() => {
        const end = out.splice(block);
        const { place } = end;
        if (end.kind === "return") {
          return returnFields(out, worker, end.values[0], definitions, place);
        }
        if (end.kind !== "tailCall") return end;
        if (end.callee === fn.name) return { ...end, callee: worker.name };
        const result = out.bind(
          "result",
          "ref",
          { kind: "call", callee: end.callee, args: end.args },
          place,
        );
        return returnFields(out, worker, result, definitions, place);
      }),
    );
    return ownedFunction({ ...fn, name: worker.name, results: worker.results }, body);
  }

  private callWorkers(fn: IrFunction): IrFunction {
    const families = onlyTakenApart(fn.body);
    if (families.size === 0 || fn.lineage.isSealed) return fn;
    const out = Builder.extending(fn);
    const rebuilt = new Map<Atom, Atom>();
    const body = mapBlocks(fn.body, ({ instructions, end }) =>
      out.block(() => {
        for (const instruction of instructions) {
          const isCandidate = isLetOf(instruction, "call") && instruction.targets.length === 1;
          const family =
            isCandidate &&
            this.originals.has(instruction.value.callee) &&
            families.get(instruction.targets[0]);
          const worker = family && this.workerFor(instruction.value.callee, family);
          if (!worker) {
            out.emit(instruction);
            continue;
          }
          const [target] = instruction.targets;
          const targets = worker.results.map((repr) => out.variable(target.name, repr));
          out.emit({
            ...instruction,
            targets,
            value: { ...instruction.value, callee: worker.name },
          });
          rebuilt.set(target, buildResult(out, worker, targets, target, instruction.place));
        }
        return end;
      }),
    );
    return rebuilt.size === 0
      ? fn
      : { ...fn, body: substitute(body, (atom) => rebuilt.get(atom) ?? atom) };
  }
}

/** Gives the same program if no function gets a worker. */
export function unboxResults(program: Program, ceiling: number): Program {
  return new ResultUnboxer(program, new Budget(program, ceiling)).run();
}
