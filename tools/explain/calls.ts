/** Which calls are tail calls, which became loops, and which have to return after all. */
import type { Span } from "../../src/support/diagnostics/diagnostic.js";
import { isLetOf } from "../../src/ir/walk.js";
import type { Expression } from "../../src/types/typed.js";
import type { Annotation } from "./annotation.js";
import type { Compiled, Copy } from "./compiled.js";
import { writtenName } from "./names.js";

/** The expressions whose value is the value of this one, with nothing left to do. */
export function tailsOf(expression: Expression): Expression[] {
  switch (expression.kind) {
    case "let":
    case "loop":
      return tailsOf(expression.body);
    case "break":
      return tailsOf(expression.value);
    case "if":
      return [expression.whenTrue, expression.whenFalse].flatMap(tailsOf);
    case "match":
      return expression.arms.flatMap((arm) => tailsOf(arm.body));
    case "binary": {
      const shortCircuits = expression.operator === "&&" || expression.operator === "||";
      return shortCircuits ? tailsOf(expression.right) : [expression];
    }
    default:
      return [expression];
  }
}

function explainCopy(
  { fn, node }: Copy,
  span: Span,
  isTail: boolean,
  { loops }: Compiled,
): Annotation | undefined {
  const fillsHole = node.kind === "jump" && node.label.params.some(({ repr }) => repr === "hole");
  if (fillsHole && !isTail) {
    const detail = "the constructor around it is built first, and the next round fills it in";
    return { kind: "loop", span, label: "loop", detail };
  }
  if (!isTail) return undefined;
  const repeats = node.kind === "jump" && loops.has(node.label);
  if (repeats || (node.kind === "tailCall" && node.callee === fn.name)) {
    return { kind: "loop", span, label: "loop", detail: "a tail call of itself is a jump" };
  }
  if (node.kind !== "tailCall" && node.kind !== "tailApply") return undefined;
  return { kind: "tail call", span, label: "tail call", detail: "it uses no stack" };
}

/** The drops that follow a call have the call's place. */
function explainReturn(copies: readonly Copy[], span: Span): Annotation | undefined {
  const call = copies.findIndex(({ node }) => isLetOf(node, "call"));
  const drop = copies.at(call + 1)?.node;
  if (call < 0 || drop?.kind !== "dec") return undefined;
  const name = writtenName(drop.variable, span);
  const detail = `it lends ${name ? `\`${name}\`` : "an argument"}, which is dropped afterwards, and cannot recur`;
  return { kind: "returns to drop", span, label: "not a tail call", detail };
}

export function explainCall(
  span: Span,
  isTail: boolean,
  compiled: Compiled,
): Annotation | undefined {
  const copies = compiled.copiesAt(span);
  const found = copies
    .map((copy) => explainCopy(copy, span, isTail, compiled))
    .find((each) => each);
  return found ?? (isTail ? explainReturn(copies, span) : undefined);
}
