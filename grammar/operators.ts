/**
 * Precedence. The grammar reads an expression as a flat run of leads, each of which waits for what
 * is to its right, and then an operand. The leads that still wait form a stack, folded here.
 */
import { between, spine } from "./build.js";
import { append, type Chain, toArray } from "./chain.js";
import type {
  ArmSyntax,
  BindingSyntax,
  InfixOperator,
  LoopVariableSyntax,
  PatternSyntax,
  Range,
  Syntax,
} from "./tree.js";

type ArmHead = Omit<ArmSyntax, "body">;

export type Lead =
  | { kind: "sequence"; left: Syntax }
  | { kind: "infix"; left: Syntax; operator: InfixOperator }
  | { kind: "prefix"; keyword: Range; operator: "!" | "-" }
  | { kind: "let"; keyword: Range; binding: BindingSyntax }
  | { kind: "lambda"; keyword: Range; params: Chain<PatternSyntax> }
  | { kind: "if"; keyword: Range; condition: Syntax; whenTrue: Syntax }
  | { kind: "loop"; keyword: Range; variables: readonly LoopVariableSyntax[] }
  | {
      kind: "match";
      keyword: Range;
      subject: Syntax;
      hasFirstBar: boolean;
      arms: Chain<ArmSyntax>;
      head: ArmHead;
    };

/** An expression that may yet go on. Only the rule that reads its terminator closes it. */
export type OpenExpression = readonly [leads: Chain<Lead>, operand: Chain<Syntax>];

const LOOSEST_FIRST: readonly (readonly InfixOperator[])[] = [
  [">>"],
  ["||"],
  ["&&"],
  ["==", "!=", "<", "<=", ">", ">="],
  ["::"],
  ["|>"],
  ["+", "-"],
  ["*", "/", "%"],
];

const GROUPS_RIGHT: readonly InfixOperator[] = ["||", "&&", "::"];

export function precedence(operator: InfixOperator): number {
  return LOOSEST_FIRST.findIndex((level) => level.includes(operator));
}

/** Comparisons do not group: name resolution refuses one that is an operand of another. */
export function isComparison(operator: InfixOperator): boolean {
  return precedence(operator) === precedence("==");
}

/** Whether a waiting lead is complete when the next one follows its operand. */
function endsBefore(lead: Lead, next: Lead): boolean {
  if (lead.kind === "prefix") return true;
  if (next.kind !== "infix") return lead.kind === "infix" || lead.kind === "if";
  if (lead.kind !== "infix") return false;
  const { operator } = next;
  const difference = precedence(lead.operator) - precedence(operator);
  return difference > 0 || (difference === 0 && !GROUPS_RIGHT.includes(operator));
}

export function pushLead(leads: Chain<Lead>, lead: Lead): Chain<Lead> {
  if (!("left" in lead)) return append(leads, lead);
  let left = lead.left;
  let waiting = leads;
  while (waiting !== null && endsBefore(waiting.last, lead)) {
    left = complete(waiting.last, left);
    waiting = waiting.before;
  }
  return append(waiting, { ...lead, left });
}

/** Ends the current arm of the innermost `match`, and begins the next. */
export function pushArm([leads, operand]: OpenExpression, head: ArmHead): Chain<Lead> {
  let body: Syntax = spine(operand);
  for (let waiting = leads; waiting !== null; waiting = waiting.before) {
    const lead = waiting.last;
    if (lead.kind === "match") {
      const arms = append(lead.arms, { ...lead.head, body });
      return append(waiting.before, { ...lead, arms, head });
    }
    body = complete(lead, body);
  }
  throw new Error("the grammar let an arm stand outside a match");
}

export function close([leads, operand]: OpenExpression): Syntax {
  let expression: Syntax = spine(operand);
  for (let waiting = leads; waiting !== null; waiting = waiting.before) {
    expression = complete(waiting.last, expression);
  }
  return expression;
}

function complete(lead: Lead, last: Syntax): Syntax {
  const range = between("left" in lead ? lead.left : lead.keyword, last);
  switch (lead.kind) {
    case "sequence":
      return { kind: "sequence", first: lead.left, rest: last, ...range };
    case "infix":
      return { kind: "infix", operator: lead.operator, left: lead.left, right: last, ...range };
    case "prefix":
      return { kind: "prefix", operator: lead.operator, operand: last, ...range };
    case "let":
      return { kind: "let", binding: lead.binding, body: last, ...range };
    case "lambda":
      return { kind: "lambda", params: toArray(lead.params), body: last, ...range };
    case "if": {
      const { condition, whenTrue } = lead;
      return { kind: "if", condition, whenTrue, whenFalse: last, ...range };
    }
    case "loop":
      return { kind: "loop", variables: lead.variables, body: last, ...range };
    case "match": {
      const arms = toArray(append(lead.arms, { ...lead.head, body: last }));
      return {
        kind: "match",
        subject: lead.subject,
        hasFirstBar: lead.hasFirstBar,
        arms,
        ...range,
      };
    }
  }
}
