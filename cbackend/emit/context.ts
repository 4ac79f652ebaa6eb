/** What the translation of a program, and of each function in it, keeps track of. */
import type { Atom, Label, Program, Shape, Variable } from "../../src/ir/ir.js";
import type { NativeOptions } from "../options.js";
import { Atoms } from "./atoms.js";
import type { Path } from "./branches.js";
import { type Callee, Callees } from "./callees.js";
import { Closures } from "./closures.js";
import { StaticData } from "./data.js";
import { Destroyers } from "./destroyers.js";
import { type Effort, TESTS_ON_A_COMMON_PATH, isRecursion } from "./effort.js";
import { fillsReactiveHoles, Layouts } from "./layout.js";
import { Shapes } from "./shapes.js";
import { identifier } from "./syntax.js";
import type { Writer } from "./writer.js";

export class ProgramContext {
  /** Each piece is defined when it is first asked for. */
  readonly data: StaticData;
  readonly callees: Callees;
  readonly layouts: Layouts;
  readonly shapes: Shapes;
  readonly closures: Closures;
  readonly atoms: Atoms;
  readonly destroyers: Destroyers;
  readonly globalNames: ReadonlyMap<string, string>;
  /** The most arguments of a tail application that may be left pending. */
  longestPendingApply = 0;

  constructor(
    readonly program: Program,
    readonly options: NativeOptions,
    isSplit: boolean,
  ) {
    this.data = new StaticData(isSplit);
    this.callees = new Callees(program);
    this.layouts = new Layouts(program.packing);
    this.shapes = new Shapes(this.data, this.callees, this.layouts);
    this.closures = new Closures(this.data);
    this.atoms = new Atoms(this.data, this.callees, this.shapes, this.closures);
    // They free at once, and in another order than the one that `--debug-malloc` shows. They
    // also recurse, for which a library's stack may have no room.
    const hasDestroyers = !program.pool && !options.debugMalloc && !options.library;
    this.destroyers = new Destroyers(hasDestroyers, this.layouts);
    this.globalNames = new Map(
      program.globals.map(({ name }, index) => [name, identifier("global", index, name)]),
    );
  }
}

export interface TokenFacts {
  /** What its cell was, if that is the same on every path. */
  readonly shape?: Shape;
  readonly isFull: boolean;
}

export class FunctionContext {
  readonly atoms: Atoms;
  readonly tokens = new Map<Variable, TokenFacts>();
  /** The loops whose bodies have been begun. */
  readonly loops = new Set<Label>();
  readonly fillsReactiveHoles: boolean;
  private readonly isRecursion: boolean;
  private readonly kinds = new Map<Atom, "cell" | "immediate">();
  private readonly learnt: Atom[] = [];
  private testsPassed = 0;
  private temporaries = 0;

  constructor(
    readonly unit: ProgramContext,
    readonly self: Callee,
    readonly out: Writer,
    readonly effort: Effort,
  ) {
    this.isRecursion = isRecursion(self.fn);
    this.atoms = unit.atoms;
    this.fillsReactiveHoles = unit.program.pool !== undefined && fillsReactiveHoles(self.fn);
  }

  temporary(word: string): string {
    return `${word}${this.temporaries++}`;
  }

  /**
   * For which cells the work is written in line, here. The rest is calls of the runtime. At less
   * than full effort, only the common paths of a recursion keep any.
   */
  get inLine(): "all" | "unique" | "none" {
    if (this.effort === "full") return "all";
    return this.isRecursion && this.testsPassed <= TESTS_ON_A_COMMON_PATH ? "unique" : "none";
  }

  /** Whether the reference is known not to be an immediate, here. */
  isCell(atom: Atom): boolean {
    return this.kinds.get(atom) === "cell";
  }

  isImmediate(atom: Atom): boolean {
    return this.kinds.get(atom) === "immediate";
  }

  learnCell(atom: Atom): void {
    this.learn(atom, "cell");
  }

  /** What follows is one arm of a test. */
  enter({ cell, immediate }: Path): void {
    this.testsPassed++;
    if (cell) this.learn(cell, "cell");
    if (immediate) this.learn(immediate, "immediate");
  }

  enterLoop(label: Label): void {
    this.loops.add(label);
    this.testsPassed = 0;
  }

  /** Writes code that only some paths run, and then forgets what it taught. */
  onBranch(write: () => void): void {
    const { testsPassed } = this;
    const known = this.learnt.length;
    write();
    this.testsPassed = testsPassed;
    for (const atom of this.learnt.splice(known)) this.kinds.delete(atom);
  }

  private learn(atom: Atom, kind: "cell" | "immediate"): void {
    if (this.kinds.has(atom)) return;
    this.kinds.set(atom, kind);
    this.learnt.push(atom);
  }
}
