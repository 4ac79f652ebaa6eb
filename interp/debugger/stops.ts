/** Breakpoints and watches. A hit depends on one move alone, so it is the same going backwards. */
import { plainName } from "../../src/ir/names.js";
import type { Place, Span } from "../../src/support/diagnostics/diagnostic.js";
import type { Block, IrFunction, Program } from "../../src/ir/ir.js";
import { type Node, blocksInside } from "../../src/ir/walk.js";
import { type Effect, describeEffect } from "./inspect/effects.js";

export type Stop = { readonly number: number; readonly label: string } & (
  | { readonly kind: "breakpoint"; readonly nodes: ReadonlySet<Node> }
  | { readonly kind: "watch"; readonly id: number }
);

/** The first node that passes the test on each path, and in each round of a loop. */
function firstNodes(block: Block, test: (place: Place) => boolean): Node[] {
  const found: Node[] = [];
  const visit = ({ instructions, end }: Block, isFound: boolean): void => {
    let isPast = isFound;
    for (const node of [...instructions, end]) {
      if (!isPast && node.kind !== "loop" && test(node.place)) {
        found.push(node);
        isPast = true;
      }
      for (const inner of blocksInside(node)) visit(inner, isPast && node.kind !== "loop");
    }
  };
  visit(block, false);
  return found;
}

/** The printing or `==` of a type has the place of its first use, but is no code of that line. */
export function isDerived({ lineage, place }: IrFunction, { userFiles }: Program): boolean {
  return lineage.definition.home.origin === "builtin" && (userFiles?.has(place.file) ?? false);
}

export function nodesOfLine(program: Program, file: string, line: number): Node[] {
  const isOnLine = (place: Place): boolean => place.line === line && place.file === file;
  return program.functions.flatMap((fn) => {
    if (isDerived(fn, program)) return [];
    const nodes = firstNodes(fn.body, isOnLine);
    return nodes.length === 0 && isOnLine(fn.place) ? entriesOf(fn) : nodes;
  });
}

/** Recursion that became a loop comes back to the loop, not to the top. */
function entriesOf({ body, place }: IrFunction): Node[] {
  const block = body.end.kind === "loop" && body.end.place === place ? body.end.body : body;
  return [block.instructions.at(0) ?? block.end];
}

function isInside(place: Place | Span, { file, start, end }: Span): boolean {
  return place.file === file && "start" in place && place.start >= start && place.start < end;
}

/** This does not take a lambda for the function that it was lifted from. */
function isCopyOf(fn: IrFunction, name: string): boolean {
  return fn.name === name || plainName(fn.lineage) === name;
}

/** Where a function starts: each of its copies, and each place where it was inlined. */
export function nodesOfFunction(program: Program, name: string, spans: readonly Span[]): Node[] {
  const isOwn = (place: Place): boolean => spans.some((span) => isInside(place, span));
  return program.functions.flatMap((fn) => {
    if (isCopyOf(fn, name)) return entriesOf(fn);
    return isOwn(fn.place) ? [] : firstNodes(fn.body, isOwn);
  });
}

export class Stops {
  private stops: Stop[] = [];
  private made = 0;
  private watchHit: string | undefined;

  get all(): readonly Stop[] {
    return this.stops;
  }

  addBreakpoint(label: string, nodes: readonly Node[]): number {
    this.stops.push({ kind: "breakpoint", number: ++this.made, label, nodes: new Set(nodes) });
    return this.made;
  }

  addWatch(id: number): number {
    this.stops.push({ kind: "watch", number: ++this.made, label: `#${id}`, id });
    return this.made;
  }

  remove(test: (stop: Stop) => boolean): void {
    this.stops = this.stops.filter((stop) => !test(stop));
  }

  /** To be told each effect of a move. */
  readonly listener = (effect: Effect): void => {
    for (const stop of this.stops) {
      if (stop.kind === "watch" && stop.id === effect.id) {
        this.watchHit = `Watch ${stop.number}: ${describeEffect(effect)}`;
      }
    }
  };

  /** To be asked after each move, with the node that is next. Says what was hit. */
  takeHit(next: Node | undefined): string | undefined {
    const { watchHit } = this;
    this.watchHit = undefined;
    if (watchHit !== undefined || next === undefined) return watchHit;
    for (const stop of this.stops) {
      if (stop.kind === "breakpoint" && stop.nodes.has(next)) {
        return `Breakpoint ${stop.number}: ${stop.label}`;
      }
    }
    return undefined;
  }
}
