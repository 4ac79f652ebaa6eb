/**
 * A library returns to its host where the program starts its event loop, and never comes back to
 * that place. So nothing that could be seen may follow the loop.
 */
import { escapingFunctions, functionsReaching } from "../../src/ir/analysis/call-graph.js";
import { type EventLoopReach, eventLoopReach } from "../../src/ir/analysis/event-loop.js";
import type { Block, IrFunction, Label, Program } from "../../src/ir/ir.js";
import { PRIMITIVES, type Primitive, type PrimitiveName } from "../../src/ir/primitives.js";
import { type Node, blocksInside, directCallIn, isLetOf } from "../../src/ir/walk.js";
import { CompileError, formatPlace } from "../../src/support/diagnostics/diagnostic.js";
import type { Place, Span } from "../../src/support/diagnostics/diagnostic.js";
import { BuildError } from "../driver/build-error.js";

function isSpan(place: Place): place is Span {
  return "start" in place;
}

/** Printed IR has places, but no source to show. */
function refusal(program: Program, place: Place, message: string, hint: string): Error {
  if (isSpan(place) && program.userFiles?.has(place.file)) {
    return new CompileError(place, message, hint);
  }
  return new BuildError(`${formatPlace(place)}: ${message}`);
}

function isSeen(name: PrimitiveName): boolean {
  const { behaviour, fails }: Primitive = PRIMITIVES[name];
  return fails || (behaviour === "effect" && name !== "keep_alive");
}

class Search {
  /** The labels that a jump reaches after the loop. */
  private readonly lateLabels = new Set<Label>();
  /** Where the function starts the loop, and what can be seen after that. */
  start?: Place;
  readonly seen: Place[] = [];

  constructor(
    private readonly reach: EventLoopReach,
    private readonly seenFunctions: ReadonlySet<string>,
  ) {}

  visit({ instructions, end }: Block, startsLate: boolean): void {
    let isLate = startsLate;
    for (const instruction of instructions) {
      if (instruction.kind === "join") {
        this.visit(instruction.body, isLate);
        isLate = this.lateLabels.has(instruction.label);
      } else {
        isLate = this.pass(instruction, isLate);
      }
    }
    this.pass(end, isLate);
    if (end.kind === "jump" && isLate) this.lateLabels.add(end.label);
    for (const block of blocksInside(end)) this.visit(block, isLate);
    if (end.kind === "loop" && !isLate && this.lateLabels.has(end.label)) {
      this.visit(end.body, true);
    }
  }

  private pass(node: Node & { readonly place: Place }, isLate: boolean): boolean {
    if (isLate && this.canBeSeen(node)) this.seen.push(node.place);
    if (isLate || !this.reach.runsIn(node)) return isLate;
    this.start ??= node.place;
    return true;
  }

  private canBeSeen(node: Node): boolean {
    if (isLetOf(node, "primitive")) return isSeen(node.value.name);
    if (node.kind === "fail" || node.kind === "tailApply" || isLetOf(node, "apply")) return true;
    return this.seenFunctions.has(directCallIn(node)?.callee ?? "");
  }
}

function startsOutsideEntry(program: Program, fn: IrFunction): boolean {
  const isInitialiser = program.globals.some(({ initialiser }) => initialiser === fn.name);
  return isInitialiser || escapingFunctions(program).has(fn.name);
}

export function refuseCodeAfterLoop(program: Program): void {
  const reach = eventLoopReach(program);
  const starters = functionsReaching(program, ({ primitives }) => primitives.has("event_loop"));
  const seenFunctions = functionsReaching(program, ({ primitives, forms }) => {
    const runsUnknown = forms.has("apply") || forms.has("tailApply");
    return runsUnknown || forms.has("fail") || [...primitives].some(isSeen);
  });
  const functions = program.functions.filter(({ name }) => starters.has(name));
  const stray = functions.find((fn) => startsOutsideEntry(program, fn));
  if (stray !== undefined) {
    throw refusal(
      program,
      stray.place,
      "a library cannot start its event loop from a closure or a top-level value",
      "end `entry` with `start_event_loop ()`",
    );
  }
  for (const fn of functions) {
    const search = new Search(reach, seenFunctions);
    search.visit(fn.body, false);
    if (search.seen.length === 0) continue;
    const places = [search.seen[0], search.start ?? fn.place, fn.place];
    throw refusal(
      program,
      places.find(({ file }) => program.userFiles?.has(file)) ?? fn.place,
      "a library cannot run code after `start_event_loop ()`, since its host owns the loop",
      "move that code before the loop, or run it on an event that the host sends last",
    );
  }
}
