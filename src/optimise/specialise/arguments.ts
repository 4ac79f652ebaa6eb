/**
 * Specialisation on known arguments, after Peyton Jones's call-pattern specialisation. A function
 * that is given a known closure, or a tuple or option that it takes apart, is copied to take what
 * those hold instead. A closure's captures are specialised like a call's arguments, which is how
 * a function reaches the steps of a recursive signal combinator.
 */
import type { Place } from "../../support/diagnostics/diagnostic.js";
import { Builder, ownedFunction } from "../../ir/build.js";
import { surveyOf } from "../../ir/analysis/call-graph.js";
import {
  type Atom,
  type Block,
  type Instruction,
  type IrFunction,
  MAX_FIELDS,
  type Program,
} from "../../ir/ir.js";
import { FunctionNames } from "../../ir/names.js";
import { mapBlocks, substitute } from "../../ir/rewrite.js";
import { type DirectCall, isLetOf } from "../../ir/walk.js";
import type { Definitions } from "../known-values.js";
import { Library } from "../simplify/library.js";
import type { Switches } from "../switches.js";
import { tidyFunction } from "../tidy.js";
import { knownCallsIn } from "./known-calls.js";
import {
  type Outline,
  closureOutline,
  dataOutline,
  describe,
  leavesOf,
  putTogether,
  takeApart,
  unknown,
} from "./outlines.js";
import { type ParameterUses, parameterUses } from "./parameter-uses.js";

/** The most values that one unboxed argument may turn into. */
const MAX_DATA_LEAVES = 8;

/** The copies made so far, by what they were made for. It lasts from one round to the next. */
export type Specialisations = Map<string, string>;

class Specialiser {
  private readonly library: Library;
  private readonly names: FunctionNames;
  /** The functions as they were when their uses were found. A copy is specialised next round. */
  private readonly originals: ReadonlyMap<string, IrFunction>;
  private readonly uses: ParameterUses;
  private readonly unfinished: IrFunction[] = [];
  private changed = false;

  constructor(
    private readonly program: Program,
    private readonly switches: Switches,
    private readonly made: Specialisations,
    ceiling: number,
  ) {
    this.library = new Library(program, ceiling);
    this.names = new FunctionNames([...program.functions.map((fn) => fn.name), ...made.values()]);
    this.originals = new Map(program.functions.map((fn) => [fn.name, fn]));
    this.uses = parameterUses(program);
  }

  run(): Program {
    this.program.functions.forEach((fn) => this.redirectCalls(fn));
    for (const copy of this.unfinished) {
      const tidied = tidyFunction(copy, this.library, this.switches);
      this.library.set(tidied);
      this.redirectCalls(tidied);
    }
    return this.changed ? this.library.toProgram() : this.program;
  }

  private outlineOf(arg: Atom, param: Atom, definitions: Definitions, isCapture: boolean): Outline {
    const { inspected, stored, captured, varying } = this.uses;
    if (!inspected.has(param)) return unknown(arg);
    if (this.switches.has("specialise") && !varying.has(param)) {
      const isCalled = (callee: string, index: number): boolean => {
        const capture = this.originals.get(callee)?.params[index];
        return capture !== undefined && inspected.has(capture) && !stored.has(capture);
      };
      const outline = closureOutline(arg, definitions, isCalled);
      if (outline.kind === "closure" && (!stored.has(param) || leavesOf(outline).length === 0)) {
        return outline;
      }
    }
    if (!this.switches.has("unbox") || isCapture || stored.has(param) || captured.has(param)) {
      return unknown(arg);
    }
    const outline = dataOutline(arg, definitions);
    return leavesOf(outline).length <= MAX_DATA_LEAVES ? outline : unknown(arg);
  }

  /** The outlines of the arguments up to the last known one, if a copy for them is to be had. */
  private plan(
    call: DirectCall,
    definitions: Definitions,
  ): { name: string; outlines: Outline[] } | undefined {
    const callee = this.originals.get(call.callee);
    if (!callee || callee.lineage.isSealed) return undefined;
    const isCapture = call.args.length < callee.params.length;
    const all = call.args.map((arg, index) =>
      this.outlineOf(arg, callee.params[index], definitions, isCapture),
    );
    const outlines = all.slice(0, all.findLastIndex((outline) => outline.kind !== "unknown") + 1);
    if (outlines.length === 0) return undefined;

    const key = `${callee.name}{${outlines.map(describe).join(",")}}`;
    const known = this.made.get(key);
    if (known && this.library.has(known)) return { name: known, outlines };
    if (outlines.flatMap(leavesOf).length + callee.params.length > MAX_FIELDS) return undefined;
    if (!this.library.budget.allows("specialise", surveyOf(callee).size)) return undefined;
    const name = known ?? this.names.claim(key);
    this.made.set(key, name);
    const copy = this.copy(callee, name, outlines);
    this.library.reserve(copy);
    this.unfinished.push(copy);
    return { name, outlines };
  }

  private holdsUserCode(outline: Outline): boolean {
    if (outline.kind !== "closure") return false;
    return (
      this.library.get(outline.callee).origin === "user" ||
      outline.parts.some((part) => this.holdsUserCode(part))
    );
  }

  /** The function's body, after code that builds the known arguments from their leaves. */
  private copy(fn: IrFunction, name: string, outlines: readonly Outline[]): IrFunction {
    const out = Builder.extending(fn);
    const rebuilt = new Map<Atom, Atom>();
    const params = fn.params.map((param, index) => {
      const outline = outlines.at(index);
      if (!outline || outline.kind === "unknown") return [param];
      return leavesOf(outline).map((leaf) => out.variable(leaf.name, leaf.repr));
    });
    const body = out.block(() => {
      outlines.forEach((outline, index) => {
        const param = fn.params[index];
        rebuilt.set(param, putTogether(out, outline, [...params[index]], fn.place, param.name));
      });
      return out.splice(substitute(fn.body, (atom) => rebuilt.get(atom) ?? atom));
    });
    const origin = outlines.some((outline) => this.holdsUserCode(outline)) ? "user" : fn.origin;
    return ownedFunction({ ...fn, name, params: params.flat(), origin }, body);
  }

  private redirectCalls(fn: IrFunction): void {
    if (fn.lineage.isSealed) return;
    const { definitions, calls } = knownCallsIn(fn.body);
    if (!calls.some((call) => this.plan(call, definitions))) return;
    const out = Builder.extending(fn);
    const redirect = (call: DirectCall, place: Place): DirectCall => {
      const plan = this.plan(call, definitions);
      if (!plan) return call;
      const args = call.args.flatMap((arg, index) =>
        takeApart(out, arg, plan.outlines[index] ?? unknown(arg), definitions, place),
      );
      return { callee: plan.name, args };
    };
    const closures = new Map<Atom, Atom>();
    const rewrite = (instruction: Instruction): Instruction[] => {
      if (!isLetOf(instruction, "call") && !isLetOf(instruction, "pap")) return [instruction];
      const { callee, args } = redirect(instruction.value, instruction.place);
      if (instruction.value.kind === "call" || args.length > 0) {
        return [{ ...instruction, value: { kind: instruction.value.kind, callee, args } }];
      }
      closures.set(instruction.targets[0], { kind: "function", name: callee });
      return [];
    };
    const body = mapBlocks(fn.body, ({ instructions, end }): Block => ({
      instructions: instructions.flatMap(rewrite),
      end: end.kind === "tailCall" ? { ...end, ...redirect(end, end.place) } : end,
    }));
    this.changed = true;
    this.library.set({ ...fn, body: substitute(body, (atom) => closures.get(atom) ?? atom) });
  }
}

/** Gives the same program if no call is worth a copy. */
export function specialiseArguments(
  program: Program,
  switches: Switches,
  made: Specialisations,
  ceiling: number,
): Program {
  return new Specialiser(program, switches, made, ceiling).run();
}
