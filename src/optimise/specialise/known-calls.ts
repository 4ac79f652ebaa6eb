/** The calls and closures that are given a known closure or constructor. */
import type { Block, Expr, Variable } from "../../ir/ir.js";
import { memo } from "../../support/memo.js";
import { type DirectCall, directCallIn, forEachNode, isLetOf } from "../../ir/walk.js";
import { type Definitions, knownClosure, knownData } from "../known-values.js";

export interface KnownCalls {
  /** Of the closures and constructors alone. */
  readonly definitions: Definitions;
  readonly calls: readonly DirectCall[];
}

/** A round of specialising leaves most bodies as they are. */
const found = new WeakMap<Block, KnownCalls>();

function findKnownCalls(body: Block): KnownCalls {
  const definitions = new Map<Variable, Expr>();
  const calls: DirectCall[] = [];
  forEachNode(body, (node) => {
    if (isLetOf(node, "pap") || isLetOf(node, "construct")) {
      definitions.set(node.targets[0], node.value);
    }
    const call = isLetOf(node, "pap") ? node.value : directCallIn(node);
    if (call?.args.some((arg) => knownClosure(arg, definitions) ?? knownData(arg, definitions))) {
      calls.push(call);
    }
  });
  return { definitions, calls };
}

export function knownCallsIn(body: Block): KnownCalls {
  return memo(found, body, () => findKnownCalls(body));
}
