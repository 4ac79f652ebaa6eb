/** Infers uses of names, functions and calls. */
import { counted } from "../../support/diagnostics/wording.js";
import { UNKNOWN_SCHEME } from "../environment.js";
import { infixWordAt } from "./infix-words.js";
import { inferPattern } from "./pattern.js";
import { inferFreely, inferTerm } from "./expression.js";
import type { Expectation, Inference } from "./inference.js";
import { printerFor } from "./mismatch.js";
import { functionOf, UNKNOWN, builtinName } from "../../resolve/primitives.js";
import type { Term, TermOf } from "../../resolve/resolved.js";
import { bareCallHint, spareArgumentHint } from "./slips.js";
import type { ExpressionForm, Type } from "../typed.js";

/** Returns the type arguments of this use. */
export function instantiate(
  term: TermOf<"local" | "global">,
  expected: Expectation,
  context: Inference,
): Type[] {
  const { solver } = context;
  const { generics, type } = context.schemes.get(term.id) ?? UNKNOWN_SCHEME;
  const typeArguments = generics.map(({ operands }) => solver.fresh(operands));
  const fresh = new Map(generics.map(({ id }, index) => [id, typeArguments[index]]));
  const instance = generics.length > 0 || type === UNKNOWN ? solver.substitute(type, fresh) : type;
  for (const cons of context.survey?.copiesFor(term.id, fresh, solver) ?? []) context.addCons(cons);
  context.expect(instance, expected, term.span);
  context.recursiveUses.get(term.id)?.push(typeArguments);
  context.draft.typeArguments.push(typeArguments);
  return typeArguments;
}

export function inferLambda(
  term: TermOf<"lambda">,
  expected: Expectation,
  context: Inference,
): ExpressionForm {
  const types = term.params.map(() => context.solver.fresh());
  const result = context.solver.fresh();
  const type = functionOf(types, result);
  const fits = context.tryToFit(type, expected.type);
  const params = term.params.map((param, index) => inferPattern(param, types[index], context));
  const body = inferTerm(term.body, { type: result }, context);
  if (!fits) context.expect(type, { ...expected, reasonComesFirst: true }, term.span);
  return { kind: "lambda", params, body };
}

export function inferApplication(
  term: TermOf<"apply">,
  expected: Expectation,
  context: Inference,
): ExpressionForm {
  const { solver } = context;
  const [callee] = inferFreely([term.callee], context);
  const name = "name" in term.callee ? `\`${term.callee.name}\`` : "the function";
  const isRecursive = "id" in term.callee && context.recursiveUses.has(term.callee.id);
  const recursiveCallee = isRecursive ? name : undefined;
  let remaining = callee.type;
  const args = term.args.map((argument, index) => {
    let known = solver.resolve(remaining);
    if (known.kind !== "function") {
      const wanted = { kind: "function", from: solver.fresh(), to: solver.fresh() } as const;
      if (context.tryToFit(known, wanted)) context.infixWord ??= infixWordAt(term, index);
      else {
        reportSpareArgument(
          term,
          callee.type,
          index,
          spareArgumentHint(term, index, known),
          context,
        );
      }
      known = wanted;
    }
    remaining = known.to;
    const slip =
      slipHint(argument, solver.resolve(known.from), solver.resolve(known.to)) ??
      bareCallHint(term, index, solver.resolve(known.to), context);
    const reason = slip ?? `this is argument ${index + 1} of ${name}`;
    return inferTerm(
      argument,
      { type: known.from, reason, reasonComesFirst: slip !== undefined, recursiveCallee },
      context,
    );
  });
  context.expect(remaining, expected, term.span);
  return { kind: "apply", callee, args };
}

/** What the author may have meant, should the argument not fit its parameter. */
function slipHint(argument: Term, parameter: Type, result: Type): string | undefined {
  if (
    argument.kind === "construct" &&
    argument.fields.length > 0 &&
    parameter.kind === "function"
  ) {
    return `a constructor takes the parentheses after it; \`(${argument.entry.symbol.name})\` is the function`;
  }
  if (argument.kind === "pair" && builtinName(parameter) !== "*" && result.kind === "function") {
    return "arguments are separated by spaces, as in `f a b`; `(a, b)` is one pair";
  }
  return undefined;
}

function reportSpareArgument(
  term: TermOf<"apply">,
  type: Type,
  index: number,
  slip: string | undefined,
  context: Inference,
): void {
  if (context.draft.error !== undefined) return;
  const subject = "name" in term.callee ? `\`${term.callee.name}\`` : "this";
  const printed = printerFor(context.solver, [type])(type);
  if (index > 0) {
    const message = `${subject} takes ${counted(index, "argument")}, but is given ${term.args.length}`;
    const hint = `its type here is ${printed}; an argument that is a call needs parentheses`;
    context.report(term.args[index].span, message, slip ?? hint);
    return;
  }
  const isFuture = ["Later", "Delayed"].includes(builtinName(context.solver.resolve(type)));
  const hint = isFuture
    ? "this value only exists later"
    : "an operator or a comma may be missing after it";
  context.report(
    term.callee.span,
    `${subject} has type ${printed}, so it is not a function`,
    slip ?? hint,
  );
}
