/** The program's functions in their newest form, and the choice of which to inline. */
import { fusedShapesOf, makesSignal, surveyOf } from "../../ir/analysis/call-graph.js";
import type { Expr, Global, IrFunction, Literal, Program } from "../../ir/ir.js";
import type { Caller, NotedPlace } from "../../ir/notes.js";
import { functionsByName, isLetOf } from "../../ir/walk.js";
import { Budget } from "../budget.js";
import type { Facts } from "./facts.js";

/** Sizes, in instructions, up to which a function is inlined. */
export const INLINED_ANYWHERE = 24;
const IN_ITS_ONLY_CALLER = 250;
/** A function that makes a signal is itself copied into each step that leads to it. */
const IN_A_COMBINATOR = 80;
/** Where that saves an allocation: it builds what the caller just dropped, or a step's signal. */
const TO_SAVE_A_CELL = 500;

/** What inlining removes: the call and the return. */
export const CALL_SIZE = 2;

export interface CallSite {
  readonly facts: Facts;
  /** A tail call in the function that advances a fused `Later`. */
  readonly endsStep: boolean;
}

export class Library {
  private readonly functions: Map<string, IrFunction>;
  private readonly globals: ReadonlyMap<string, Global>;
  private readonly mentions = new Map<string, number>();
  /** Every cycle of calls passes through one of these, which are never inlined. */
  private readonly cycleBreakers = new Set<string>();
  readonly advancers: ReadonlySet<string>;
  /** Each function after those it calls, and after the initialisers of the globals it reads. */
  readonly order: string[] = [];

  readonly budget: Budget;
  /** What inlining has spent on the function being simplified, until `set` learns its true size. */
  private estimated = 0;
  /** The functions that were inlined at their only mention, and so are as good as removed. */
  private readonly moved = new Set<string>();

  constructor(
    private readonly program: Program,
    ceiling: number,
  ) {
    this.budget = new Budget(program, ceiling);
    this.functions = functionsByName(program.functions);
    this.globals = new Map(program.globals.map((global) => [global.name, global]));
    this.advancers = new Set(fusedShapesOf(program).map((shape) => shape.advance));
    const needs = new Map<string, string[]>();
    for (const fn of program.functions) {
      const { callees, escaping, globals } = surveyOf(fn);
      for (const name of [...callees, ...escaping]) {
        this.mentions.set(name, (this.mentions.get(name) ?? 0) + 1);
      }
      needs.set(fn.name, [
        ...callees,
        ...globals.map((name) => this.globals.get(name)!.initialiser),
      ]);
    }
    this.sort(needs);
  }

  /** The user's call that code at this place runs for, as far as the place says. */
  callerAt(place: NotedPlace): Caller | undefined {
    return place.caller ?? (this.program.userFiles?.has(place.file) ? place : undefined);
  }

  /** A depth-first search with its own stack, since a chain of calls can be any length. */
  private sort(needs: ReadonlyMap<string, string[]>): void {
    const state = new Map<string, "open" | "done">();
    for (const root of [this.program.main, ...needs.keys()]) {
      if (state.has(root)) continue;
      const path = [root];
      state.set(root, "open");
      while (path.length > 0) {
        const next = needs.get(path.at(-1)!)!.pop();
        if (next === undefined) {
          state.set(path.at(-1)!, "done");
          this.order.push(path.pop()!);
        } else if (state.get(next) === "open") {
          this.cycleBreakers.add(next);
        } else if (!state.has(next)) {
          state.set(next, "open");
          path.push(next);
        }
      }
    }
  }

  get(name: string): IrFunction {
    return this.functions.get(name)!;
  }

  has(name: string): boolean {
    return this.functions.has(name);
  }

  set(fn: IrFunction): void {
    this.budget.add(surveyOf(fn).size - surveyOf(this.get(fn.name)).size - this.estimated);
    this.estimated = 0;
    this.functions.set(fn.name, fn);
    if (surveyOf(fn).callees.includes(fn.name)) this.cycleBreakers.add(fn.name);
  }

  /** Adds a function whose code is not final yet, and so must not be inlined. */
  reserve(fn: IrFunction): void {
    this.budget.add(surveyOf(fn).size);
    this.functions.set(fn.name, fn);
    this.cycleBreakers.add(fn.name);
  }

  toProgram(): Program {
    return { ...this.program, functions: [...this.functions.values()] };
  }

  isMain(name: string): boolean {
    return name === this.program.main;
  }

  /** Without a site, whether it is worth inlining wherever it is called. */
  worthInlining(callee: IrFunction, caller: IrFunction, site?: CallSite): boolean {
    if (this.cycleBreakers.has(callee.name) || callee.lineage.isSealed) return false;
    const { size, shapesBuilt, tailCallees } = surveyOf(callee);
    if (size <= INLINED_ANYWHERE) return true;
    const largest =
      makesSignal(caller) || this.advancers.has(caller.name) ? IN_A_COMBINATOR : IN_ITS_ONLY_CALLER;
    if (size <= largest && this.mentions.get(callee.name) === 1) return true;
    if (!site || size > TO_SAVE_A_CELL) return false;
    if (site.endsStep && (tailCallees.length > 0 || makesSignal(callee))) return true;
    return [...shapesBuilt].some(
      ({ kind, fields }) => kind === "data" && site.facts.hasMatchedCellOf(fields.length),
    );
  }

  /** Takes from the budget the room that inlining one call needs, if there is any. */
  payForInlining(callee: IrFunction): boolean {
    const { size } = surveyOf(callee);
    if (this.mentions.get(callee.name) === 1 && !this.moved.has(callee.name)) {
      this.moved.add(callee.name);
      this.budget.add(-CALL_SIZE);
    } else if (!this.budget.spend("inline", size - CALL_SIZE)) {
      return false;
    }
    this.estimated += size - CALL_SIZE;
    return true;
  }

  hasCallWorthInlining(fn: IrFunction): boolean {
    return surveyOf(fn).callees.some((callee) => this.worthInlining(this.get(callee), fn));
  }

  /** What a global is, if its initialiser only gives a literal or a closure of literals. */
  valueOfGlobal(name: string): Literal | (Expr & { kind: "pap" }) | undefined {
    const { instructions, end } = this.get(this.globals.get(name)!.initialiser).body;
    if (end.kind !== "return" || instructions.length > 1) return undefined;
    const [value] = end.values;
    if (value.kind !== "variable") return instructions.length === 0 ? value : undefined;
    return isLetOf(instructions[0], "pap") ? instructions[0].value : undefined;
  }
}
