/** Which parameters are borrowed or owned, and why. */
import type { Place } from "../../src/support/diagnostics/diagnostic.js";
import type { IrFunction } from "../../src/ir/ir.js";
import { type Node, directCallIn, isLetOf } from "../../src/ir/walk.js";
import type { Lambda } from "../../src/lower/lambdas.js";
import { nameFor } from "../../src/lower/patterns/bind.js";
import { type OwnedReason, whyOwned } from "../../src/rc/ownership.js";
import { type Annotation, describePlace } from "./annotation.js";
import type { Compiled } from "./compiled.js";

const WHY_BORROWED = {
  0: "it is never reset, captured, or passed where ownership is needed",
  2: "no caller could free or reuse it any sooner by handing it over",
} as const;

function describeConsumer(node: Node): string {
  if (isLetOf(node, "reset")) return "its cell is reset for reuse";
  if (isLetOf(node, "pap")) return "a closure captures it";
  if (isLetOf(node, "primitive")) return `\`${node.value.name}\` consumes it`;
  if (node.kind === "jump") return "it becomes the value of a branch or a loop variable";
  if (node.kind === "loop") return "it becomes a loop variable";
  return "it goes into a call of a closure";
}

function describeReason(reason: OwnedReason | undefined, from: Place, compiled: Compiled): string {
  if (!reason) return "borrowing is turned off";
  const where = "node" in reason ? describePlace(reason.node.place, from) : "";
  switch (reason.kind) {
    case "escapes":
      return "the function is used as a value, and a closure owns all its arguments";
    case "eventLoop":
      return "the event loop may run during the call, and a loan would keep the value alive";
    case "consumed":
      return `${describeConsumer(reason.node)} (${where})`;
    case "passedOn": {
      const callee = compiled.definitionOf(directCallIn(reason.node)?.callee ?? "");
      return `it is passed to an owned parameter of \`${callee}\` (${where})`;
    }
    case "lastReference":
      return `a call (${where}) hands over the last reference, so it can be reused or freed early`;
    case "tailCall":
      return `a tail call (${where}) gives it an owned value, and no drop may follow a tail call`;
  }
}

/** Captured variables come first, and specialising drops or splits parameters. */
function indexOfParameter(fn: IrFunction, lambda: Lambda, position: number): number {
  const pattern = lambda.params[position];
  const name = nameFor(pattern, "arg");
  const fromEnd = fn.params.length - lambda.params.length + position;
  if (fromEnd >= 0 && fn.params[fromEnd].name === name) return fromEnd;
  return pattern.kind === "bind" ? fn.params.findLastIndex((param) => param.name === name) : -1;
}

export function explainParameters(lambda: Lambda, compiled: Compiled, level: 0 | 2): Annotation[] {
  return lambda.params.flatMap(({ span }, position): Annotation[] => {
    const copies = compiled.functionsAt(lambda.span).flatMap((fn) => {
      const index = indexOfParameter(fn, lambda, position);
      const isCounted = index >= 0 && fn.params[index].repr === "ref";
      return isCounted ? [{ param: fn.params[index], borrowed: fn.borrowed[index] }] : [];
    });
    if (copies.length === 0) return [];
    const owned = copies.find((copy) => !copy.borrowed);
    if (!owned) return [{ kind: "borrowed", span, label: "borrowed", detail: WHY_BORROWED[level] }];
    const others = copies.some((copy) => copy.borrowed) ? "; another copy borrows it" : "";
    const detail = describeReason(whyOwned(owned.param), span, compiled) + others;
    return [{ kind: "owned", span, label: "owned", detail }];
  });
}
