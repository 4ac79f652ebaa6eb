/** What each function does with its parameters, itself or through those it passes them to. */
import { escapingFunctions } from "../../ir/analysis/call-graph.js";
import type { Atom, IrFunction, Program } from "../../ir/ir.js";
import { memo } from "../../support/memo.js";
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

/** What one function does with its own parameters. */
interface OwnUses {
  readonly inspected: Atom[];
  readonly stored: Atom[];
  readonly captured: Atom[];
  readonly varying: Atom[];
  readonly returned: Atom[];
  readonly passed: { readonly param: Atom; readonly callee: string; readonly index: number }[];
}

/** A round of specialising leaves most functions as they are. */
const knownUses = new WeakMap<IrFunction, OwnUses>();

function findOwnUses(fn: IrFunction): OwnUses {
  const own: OwnUses = {
    inspected: [],
    stored: [],
    captured: [],
    varying: [],
    returned: [],
    passed: [],
  };
  const params = new Set<Atom>(fn.params);
  forEachNode(fn.body, (node) => {
    const passing = isLetOf(node, "pap") ? node.value : directCallIn(node);
    if (passing) {
      const { callee, args } = passing;
      args.forEach((arg, index) => {
        if (params.has(arg)) own.passed.push({ param: arg, callee, index });
        else if (callee === fn.name && arg.kind === "variable") own.varying.push(fn.params[index]);
        if (params.has(arg) && isLetOf(node, "pap")) own.captured.push(arg);
      });
      return;
    }
    if (node.kind === "return" && params.has(node.values[0])) own.returned.push(node.values[0]);
    const inspected = inspectedBy(node);
    if (inspected && params.has(inspected)) own.inspected.push(inspected);
    if (node.kind !== "let" && node.kind !== "tailApply") return;
    const operands = operandsOf(node);
    for (let index = inspected ? 1 : 0; index < operands.length; index++) {
      if (params.has(operands[index])) own.stored.push(operands[index]);
    }
  });
  return own;
}

export function parameterUses(program: Program): ParameterUses {
  const { functions } = program;
  const escaping = escapingFunctions(program);
  const byName = functionsByName(functions);
  const owns = functions.map((fn) => memo(knownUses, fn, () => findOwnUses(fn)));
  const feeders = new Map<Atom, Atom[]>();
  for (const { param, callee, index } of owns.flatMap((own) => own.passed)) {
    memo(feeders, byName.get(callee)!.params[index], () => []).push(param);
  }
  const withFeeders = (direct: readonly Atom[]): Set<Atom> => {
    const params = new Set(direct);
    for (const param of params) feeders.get(param)?.forEach((feeder) => params.add(feeder));
    return params;
  };
  // A `delay` that only gives back a function is forced in order to apply it.
  const forced = owns.flatMap((own, index) =>
    escaping.has(functions[index].name) ? own.returned : [],
  );
  return {
    inspected: withFeeders([...owns.flatMap((own) => own.inspected), ...forced]),
    stored: withFeeders(owns.flatMap((own) => own.stored)),
    captured: withFeeders(owns.flatMap((own) => own.captured)),
    varying: new Set(owns.flatMap((own) => own.varying)),
  };
}
