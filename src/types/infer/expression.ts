/**
 * Infers the types of expressions. The expected type is passed inwards, so that an error is found
 * at the smallest expression that causes it.
 */
import type { ConsMeaning } from "./cons.js";
import { inferBindings } from "./binding.js";
import { inferApplication, inferLambda, instantiate } from "./function.js";
import { inferLoop, inferWithLoop } from "./loop.js";
import { inferMatch } from "./match.js";
import type { Expectation, Inference } from "./inference.js";
import {
  arrayOf,
  BOOL,
  CONS_TAG,
  delayedOf,
  INT,
  listOf,
  pairOf,
  typeOfLiteral,
} from "../../resolve/primitives.js";
import type { Term, TermOf } from "../../resolve/resolved.js";
import { operatorSignature, reactiveSignature, type Signature } from "./signatures.js";
import { checkListedFields, PIPE_HINT } from "./slips.js";
import type { Expression, ExpressionForm } from "../typed.js";
import { inferField, inferRecord, inferUpdate } from "./record.js";

/** In the typed tree of a program with errors, the intrinsic that stands where one was found. */
export const INVALID = "invalid";

export function inferTerm(term: Term, expected: Expectation, context: Inference): Expression {
  context.place = term.span;
  if (term.kind === "annotated") {
    return inferTerm(term.subject, expectAnnotation(term, expected, context), context);
  }
  if (term.kind === "cons") return inferCons(term, expected, context);
  return context.node(inferForm(term, expected, context), expected.type, term.span);
}

/** Returns what the annotation expects of its subject. */
export function expectAnnotation(
  term: TermOf<"annotated">,
  expected: Expectation,
  context: Inference,
): Expectation {
  const type = context.instantiateAnnotation(term.annotation);
  context.expect(type, expected, term.span);
  const reason =
    term.subject.kind === "lambda"
      ? "an annotation gives the type of the whole function, as in `Int -> Int`, not of its result"
      : "an annotation asks for that type";
  return { type, reason };
}

function inferForm(
  term: Exclude<Term, { kind: "annotated" | "cons" }>,
  expected: Expectation,
  context: Inference,
): ExpressionForm {
  const { solver } = context;
  switch (term.kind) {
    case "literal":
      context.expect(typeOfLiteral(term.literal), expected, term.span);
      return { kind: "literal", literal: term.literal };
    case "local":
    case "global":
      return { kind: term.kind, id: term.id, typeArguments: instantiate(term, expected, context) };
    case "intrinsic":
      return { kind: "intrinsic", name: term.name, args: inferFreely(term.args, context) };
    case "invalid":
      return { kind: "intrinsic", name: INVALID, args: inferFreely(term.parts, context) };
    case "lambda":
      return inferLambda(term, expected, context);
    case "apply":
      return inferApplication(term, expected, context);
    case "construct": {
      const { fields: operands, result } = context.instantiateConstructor(term.entry);
      if (context.tryToFit(result, expected.type)) checkListedFields(term, operands, context);
      const fields = inferOperands(term, term.fields, { operands, result }, expected, context);
      return { kind: "construct", tag: term.entry.tag, fields };
    }
    case "pair": {
      const operands = [solver.fresh(), solver.fresh()];
      const signature = { operands, result: pairOf(operands[0], operands[1]) };
      const [first, second] = inferOperands(
        term,
        [term.first, term.second],
        signature,
        expected,
        context,
      );
      return { kind: "pair", first, second };
    }
    case "list": {
      const item = solver.fresh();
      const signature = { operands: term.items.map(() => item), result: listOf(item) };
      const reason = "all items of a list have one type";
      return {
        kind: "list",
        items: inferOperands(term, term.items, signature, expected, context, reason),
      };
    }
    case "record":
      return inferRecord(term, expected, context);
    case "field":
      return inferField(term, expected, context);
    case "update":
      return inferUpdate(term, expected, context);
    case "let": {
      const bindings = inferBindings(term.bindings, context);
      return { kind: "let", bindings, body: inferTerm(term.body, expected, context) };
    }
    case "if":
      return {
        kind: "if",
        condition: inferTerm(
          term.condition,
          { type: BOOL, reason: "a condition is a Bool" },
          context,
        ),
        whenTrue: inferTerm(term.whenTrue, expected, context),
        whenFalse: inferTerm(
          term.whenFalse,
          { type: expected.type, reason: "both branches of an `if` have one type" },
          context,
        ),
      };
    case "match":
      return inferMatch(term, expected, context);
    case "binary": {
      const signature = operatorSignature(term.operator, (operands) => solver.fresh(operands));
      const reason = `both sides of \`${term.operator}\` have one type`;
      const left = inferTerm(term.left, { type: signature.operands[0] }, context);
      const right = inferTerm(term.right, { type: signature.operands[1], reason }, context);
      context.expect(signature.result, expected, term.span);
      return { kind: "binary", operator: term.operator, left, right };
    }
    case "unary": {
      const type = term.operator === "!" ? BOOL : solver.fresh("numeric");
      const operand = inferTerm(term.operand, { type }, context);
      context.expect(type, expected, term.span);
      return { kind: "unary", operator: term.operator, operand };
    }
    case "delay": {
      const value = solver.fresh();
      const signature = { operands: [value], result: delayedOf(value) };
      return {
        kind: "delay",
        body: inferOperands(term, [term.body], signature, expected, context)[0],
      };
    }
    case "reactive": {
      const signature = reactiveSignature(term.form, solver.fresh(), solver.fresh());
      const reason =
        term.form === "laterapp"
          ? "`f |> x` applies a function to a Later value when that arrives"
          : undefined;
      const earlier = context.draft.error;
      const args = inferOperands(term, term.args, signature, expected, context, reason);
      if (context.draft.error !== earlier && isMeantAsPipe(term, context)) {
        context.replaceHint(PIPE_HINT);
      }
      return { kind: "reactive", form: term.form, args };
    }
    case "loop":
      return inferLoop(term, expected, context);
    case "next": {
      const variables = context.loop?.variables ?? [];
      const args = term.args.map((argument, index) => {
        const { name, type } = variables[index];
        return inferTerm(
          argument,
          { type, reason: `this is the next value of \`${name}\`` },
          context,
        );
      });
      return { kind: "next", args };
    }
    case "break":
      return {
        kind: "break",
        value: inferTerm(
          term.value,
          { type: expected.type, reason: "every `break` of a loop gives one type" },
          context,
        ),
      };
    case "index": {
      const element = solver.fresh();
      const signature = {
        operands: [arrayOf(element), ...term.indices.map(() => INT)],
        result: element,
      };
      const [array, ...indices] = inferOperands(
        term,
        [term.array, ...term.indices],
        signature,
        expected,
        context,
      );
      return { kind: "index", array, indices };
    }
    case "with":
      return inferWithLoop(term, expected, context);
  }
}

/** Whether the error is at an operand of a `|>` that has a function on its right. */
function isMeantAsPipe({ form, args }: TermOf<"reactive">, context: Inference): boolean {
  const [left] = args;
  // The `delay` that `|>` stands for has no text of its own.
  if (form !== "laterapp" || left.kind !== "delay" || left.span !== left.body.span) return false;
  if (!args.some((operand) => operand.span === context.draft.error?.span)) return false;
  const [right] = inferFreely([args[1]], context);
  return context.solver.resolve(right.type).kind === "function";
}

export function inferFreely(terms: readonly Term[], context: Inference): Expression[] {
  return terms.map((term) => inferTerm(term, { type: context.solver.fresh() }, context));
}

/**
 * A result that fits the expected type says what the operands must be. One that does not is
 * reported after them, when its type is fully known.
 */
export function inferOperands(
  whole: Term,
  terms: readonly Term[],
  { operands, result }: Signature,
  expected: Expectation,
  context: Inference,
  reason?: string,
): Expression[] {
  const fits =
    context.solver.resolve(result).kind !== "variable" && context.tryToFit(result, expected.type);
  const typed = terms.map((term, index) =>
    inferTerm(term, { type: operands[index], reason }, context),
  );
  if (!fits) context.expect(result, expected, whole.span);
  return typed;
}

function inferCons(term: TermOf<"cons">, { type }: Expectation, context: Inference): Expression {
  const types = { head: context.solver.fresh(), tail: context.solver.fresh(), result: type };
  const spans = { head: term.head.span, tail: term.tail.span, result: term.span };
  const parts: Expression[] = [];
  // Its form is written once the meaning of the `::` is settled.
  const node = context.track({ type, span: term.span });
  const settle = (meaning: ConsMeaning): void => {
    const form: ExpressionForm =
      meaning === "signal"
        ? { kind: "reactive", form: "signal", args: parts }
        : { kind: "construct", tag: CONS_TAG, fields: parts };
    Object.assign(node, form);
  };
  context.addCons({ isPattern: false, types, spans, settle });
  parts.push(inferTerm(term.head, { type: types.head }, context));
  const reason = "`::` puts an item before a list of such items, or before a Later signal of them";
  parts.push(inferTerm(term.tail, { type: types.tail, reason }, context));
  return node as Expression;
}
