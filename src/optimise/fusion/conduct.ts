/** What code may do beside giving its value, and so which code may change places. */
import { recursionGroupsOf } from "../../ir/analysis/call-graph.js";
import { type EventLoopReach, eventLoopReach } from "../../ir/analysis/event-loop.js";
import type { Block, Expr, IrFunction, Program } from "../../ir/ir.js";
import { PRIMITIVES, type PrimitiveName } from "../../ir/primitives.js";
import { type Node, directCallIn, forEachNode, functionsByName } from "../../ir/walk.js";
import { alwaysEnds } from "./progress.js";

/** A set of the flags below. */
export type Conduct = number;

/** It has an effect, fails, or makes or reads a signal. */
const ACTS = 1;
const MAY_NOT_END = 2;
const READS_ARRAYS = 4;
const WRITES_ARRAYS = 8;
const RUNS_EVENT_LOOP = 16;
const UNKNOWN = ACTS | MAY_NOT_END | READS_ARRAYS | WRITES_ARRAYS;

/** Whether nothing shows if it runs at all. */
export function isIdle(conduct: Conduct): boolean {
  return (conduct & (ACTS | MAY_NOT_END)) === 0;
}

/**
 * Whether `first` may be put off until after `second`. A read that waits for a write would make it
 * copy the array, and a signal that is held for longer across the event loop goes on updating.
 */
export function mayWaitFor(first: Conduct, second: Conduct): boolean {
  if ((first | second) & RUNS_EVENT_LOOP) return false;
  if (first & READS_ARRAYS && second & WRITES_ARRAYS) return false;
  return isIdle(first) || isIdle(second) || ((first | second) & ACTS) === 0;
}

function conductOfPrimitive(name: PrimitiveName): Conduct {
  if (name === "array_unique" || name === "array_own") return READS_ARRAYS | WRITES_ARRAYS;
  const readsSignal = name === "signal_updated" || name === "later_ticked";
  const acts = readsSignal || PRIMITIVES[name].behaviour !== "pure";
  const readsArray = name.startsWith("array_");
  return (acts ? ACTS : 0) | (readsArray ? READS_ARRAYS : 0);
}

export class Conducts {
  private readonly functions = new Map<string, Conduct>();
  private readonly eventLoop: EventLoopReach;

  constructor(program: Program) {
    this.eventLoop = eventLoopReach(program);
    const functions = functionsByName(program.functions);
    for (const group of recursionGroupsOf(program)) {
      let conduct = group.length > 1 ? MAY_NOT_END : 0;
      for (const name of group) conduct |= this.ofOwnCode(functions.get(name)!);
      for (const name of group) this.functions.set(name, conduct);
    }
  }

  ofFunction(name: string): Conduct {
    return this.functions.get(name) ?? 0;
  }

  add(fn: IrFunction, conduct = this.ofOwnCode(fn)): void {
    this.functions.set(fn.name, conduct);
  }

  ofBlock(block: Block): Conduct {
    let conduct = 0;
    forEachNode(block, (node) => (conduct |= this.ofNode(node)));
    return conduct;
  }

  /** Leaves out the blocks inside it. */
  ofNode(node: Node): Conduct {
    if (this.eventLoop.runsIn(node)) return UNKNOWN | RUNS_EVENT_LOOP;
    switch (node.kind) {
      case "let":
        return this.ofExpr(node.value);
      case "tailCall":
        return this.ofFunction(node.callee);
      case "tailApply":
        return UNKNOWN;
      case "fail":
        return ACTS;
      case "loop": {
        const { label, body } = node;
        const ends = alwaysEnds({
          params: label.params,
          body,
          argsOfRound: (each) =>
            each.kind === "jump" && each.label === label ? each.args : undefined,
        });
        return ends ? 0 : MAY_NOT_END;
      }
      default:
        return 0;
    }
  }

  private ofExpr(expr: Expr): Conduct {
    if (expr.kind === "call") return this.ofFunction(expr.callee);
    if (expr.kind === "apply") return UNKNOWN;
    if (expr.kind === "primitive") return conductOfPrimitive(expr.name);
    return "shape" in expr && expr.shape.kind === "signal" ? ACTS : 0;
  }

  /** A function that has no conduct yet, such as this one, adds nothing. */
  private ofOwnCode({ name, params, body }: IrFunction): Conduct {
    const ends = alwaysEnds({
      params,
      body,
      argsOfRound(node) {
        const call = directCallIn(node);
        return call?.callee === name ? call.args : undefined;
      },
    });
    return this.ofBlock(body) | (ends ? 0 : MAY_NOT_END);
  }
}
