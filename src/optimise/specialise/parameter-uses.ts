/** What each function does with its parameters, itself or through those it passes them to. */
import { escapingFunctions } from "../../ir/call-graph.js";
import type { Atom, Program } from "../../ir/ir.js";
import { memo } from "../../ir/memo.js";
import {
  type Node,
  directCallIn,
  forEachNode,
  functionsByName,
  isLetOf,
  operandsOf,
} from "../../ir/walk.js";

export interface ParameterUses {
  /** Applied, matched or read from, so that knowing it would save work. */
  readonly inspected: ReadonlySet<Atom>;
  /** Put in a cell or given to unknown code, so that a copy would have to build it again. */
  readonly stored: ReadonlySet<Atom>;
  /** Captured by a closure. */
  readonly captured: ReadonlySet<Atom>;
  /** Given a new value by the function's own recursion. */
  readonly varying: ReadonlySet<Atom>;
}

function inspectedBy(node: Node): Atom | undefined {
  if (node.kind === "tailApply") return node.closure;
  if (node.kind === "case") return node.subject;
  if (isLetOf(node, "apply")) return node.value.closure;
  return isLetOf(node, "project") ? node.value.cell : undefined;
}

export function parameterUses(program: Program): ParameterUses {
  const { functions } = program;
  const escaping = escapingFunctions(program);
  const byName = functionsByName(functions);
  const uses = {
    inspected: new Set<Atom>(),
    stored: new Set<Atom>(),
    captured: new Set<Atom>(),
    varying: new Set<Atom>(),
  };
  const feeders = new Map<Atom, Atom[]>();

  for (const fn of functions) {
    const isParam = (atom: Atom): boolean => (fn.params as readonly Atom[]).includes(atom);
    forEachNode(fn.body, (node) => {
      const passing = isLetOf(node, "pap") ? node.value : directCallIn(node);
      if (passing) {
        const { params } = byName.get(passing.callee)!;
        passing.args.forEach((arg, index) => {
          if (isParam(arg)) memo(feeders, params[index], () => []).push(arg);
          else if (passing.callee === fn.name && arg.kind === "variable") {
            uses.varying.add(params[index]);
          }
          if (isParam(arg) && isLetOf(node, "pap")) uses.captured.add(arg);
        });
        return;
      }
      // A `delay` that only gives back a function is forced in order to apply it.
      const inspected =
        node.kind === "return" && escaping.has(fn.name) ? node.values[0] : inspectedBy(node);
      if (inspected && isParam(inspected)) uses.inspected.add(inspected);
      if (node.kind !== "let" && node.kind !== "tailApply") return;
      const others = operandsOf(node).slice(inspected ? 1 : 0);
      others.filter(isParam).forEach((param) => uses.stored.add(param));
    });
  }
  for (const params of [uses.inspected, uses.stored, uses.captured]) {
    for (const param of params) feeders.get(param)?.forEach((feeder) => params.add(feeder));
  }
  return uses;
}
