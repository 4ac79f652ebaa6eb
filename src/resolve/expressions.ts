/** Name resolution of expressions. It also keeps `next` and `break` in their places. */
import { isComparison } from "../../grammar/operators.js";
import type {
  InfixOperator,
  PartSyntax,
  Syntax,
  TypeSyntax,
  ValueDeclaration,
} from "../../grammar/tree.js";
import { CompileError } from "../support/diagnostics/diagnostic.js";
import { MAX_FIELDS } from "../ir/ir.js";
import type { ValueSymbol } from "../support/symbols.js";
import { literalOf } from "./literals.js";
import type { Located } from "../syntax/parse.js";
import { attachFields } from "./constructors.js";
import { isNumber, negated, patternOf, valueOf } from "./desugar.js";
import { resolveJump, resolveSpine } from "./spines.js";
import { operation, resolveInterpolation, resolveSection, statement } from "./sugar.js";
import { resolvePattern } from "./patterns.js";
import { resolveAnnotation } from "./annotations.js";
import type { ResolvedDefinition, Shape, Term, TermBinding, TermPart } from "./resolved.js";
import { type Globals, Scope } from "./scope.js";
import { resolveRecordForm } from "./records.js";
import { resolveExtern, type ResolvedExtern } from "./foreign/values.js";

export type SyntaxOf<Kind extends Syntax["kind"]> = Syntax & { readonly kind: Kind };

/** Present in the tail position of a loop's body. */
export interface LoopTail {
  readonly variableCount: number;
}

export function resolveDefinition(
  { tree, locate, doc }: Located<ValueDeclaration>,
  symbol: ValueSymbol,
  globals: Globals,
): ResolvedDefinition {
  const variable = { id: symbol.id, name: symbol.name, span: locate(tree.name) };
  const scope = new Scope(globals, locate);
  const syntax = valueOf(tree);
  let extern: ResolvedExtern | undefined;
  let value: Term;
  try {
    if (syntax.kind === "external") extern = resolveExtern(tree, scope);
    value = extern?.value ?? resolveAnnotated(syntax, tree.annotation, scope);
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    globals.diagnostics.push(error.diagnostic);
    scope.isDamaged = true;
    value = { kind: "invalid", parts: [], span: variable.span };
  }
  const { uses, isDamaged } = scope;
  const attributes = tree.attributes.map(({ text }) => text);
  const foreign = extern?.foreign;
  const markedEffectful = attributes.includes("@effectful");
  return { symbol, variable, value, uses, isDamaged, markedEffectful, attributes, doc, foreign };
}

function resolveAnnotated(syntax: Syntax, type: TypeSyntax | null, scope: Scope): Term {
  if (type === null) return resolveTerm(syntax, scope);
  const annotation = resolveAnnotation(type, scope);
  const subject = resolveTerm(syntax, scope);
  return { kind: "annotated", subject, annotation, span: subject.span };
}

export function resolveTerm(written: Syntax, scope: Scope, tail?: LoopTail): Term {
  let syntax = written;
  while (syntax.kind === "group" && syntax.items.length === 1) syntax = syntax.items[0];
  scope.descend(syntax);
  const passesTailOn = ["let", "sequence", "if", "match", "annotated"].includes(syntax.kind);
  const term =
    tail === undefined || passesTailOn
      ? resolveForm(syntax, scope, tail)
      : resolveJump(syntax, scope, tail);
  scope.ascend();
  return term;
}

export function resolveAll(items: readonly Syntax[], scope: Scope): Term[] {
  return items.map((item) => resolveTerm(item, scope));
}

function resolveForm(syntax: Syntax, scope: Scope, tail: LoopTail | undefined): Term {
  const span = scope.locate(syntax);
  switch (syntax.kind) {
    case "constant":
      return { kind: "literal", literal: literalOf(syntax, scope.report), span };
    case "never":
      return { kind: "reactive", form: "never", args: [], span };
    case "name":
    case "capitalised":
    case "form":
    case "with":
      return resolveSpine([syntax], span, scope);
    case "qualified": {
      const text = `${syntax.module.text}.${syntax.name.text}`;
      return resolveSpine([{ ...syntax, kind: "name", text }], span, scope);
    }
    case "spine":
      return resolveSpine(syntax.items, span, scope);
    case "group":
      return resolveTuple(syntax, scope);
    case "list":
      return { kind: "list", items: resolveAll(syntax.items, scope), span };
    case "annotated": {
      const subject = resolveTerm(syntax.subject, scope, tail);
      return {
        kind: "annotated",
        subject,
        annotation: resolveAnnotation(syntax.type, scope),
        span,
      };
    }
    case "index": {
      const array = resolveTerm(syntax.array, scope);
      return { kind: "index", array, indices: resolveAll(syntax.indices, scope), span };
    }
    case "prefix":
      if (syntax.operator === "-" && isNumber(syntax.operand)) {
        return resolveForm(negated(syntax.operand, syntax), scope, tail);
      }
      return {
        kind: "unary",
        operator: syntax.operator,
        operand: resolveTerm(syntax.operand, scope),
        span,
      };
    case "infix":
      return resolveInfix(syntax, scope);
    case "record":
    case "field":
    case "update":
      return resolveRecordForm(syntax, (part) => resolveTerm(part, scope), scope);
    case "external":
      throw new Error("only a whole declaration is defined in C");
    case "section":
      return resolveSection(syntax, scope);
    case "interpolation":
      return resolveInterpolation(syntax, scope);
    case "lambda":
      return resolveLambda(syntax, scope);
    case "let":
    case "sequence":
      return resolveLets(syntax, scope, tail);
    case "if":
      return {
        kind: "if",
        condition: resolveTerm(syntax.condition, scope),
        whenTrue: resolveTerm(syntax.whenTrue, scope, tail),
        whenFalse: resolveTerm(syntax.whenFalse, scope, tail),
        span,
      };
    case "match":
      return resolveMatch(syntax, scope, tail);
    case "loop":
      return resolveLoop(syntax, scope);
  }
}

function resolveTuple(syntax: SyntaxOf<"group">, scope: Scope): Term {
  const span = scope.locate(syntax);
  if (syntax.items.length === 0) return { kind: "literal", literal: { kind: "unit" }, span };
  const items = syntax.items.map((item, index) => {
    scope.descend(item, index);
    const term = resolveTerm(item, scope);
    scope.ascend(index);
    return term;
  });
  return items.reduceRight((second, first, index) => ({
    kind: "pair",
    first,
    second,
    span: index === 0 ? span : { ...first.span, end: second.span.end },
  }));
}

function resolveInfix(syntax: SyntaxOf<"infix">, scope: Scope): Term {
  const { operator } = syntax;
  const span = scope.locate(syntax);
  // The left side of `|>` also stands inside a `delay`.
  const extraLevels = operator === "|>" ? 1 : 0;
  scope.descend(syntax, extraLevels);
  const left = resolveTerm(syntax.left, scope);
  scope.ascend(extraLevels);
  const right = resolveTerm(syntax.right, scope);
  if (
    isComparison(operator) &&
    syntax.left.kind === "infix" &&
    isComparison(syntax.left.operator)
  ) {
    // In `a < b and c < d` the fault is the word, which has its error already.
    if (left.kind === "binary" && left.right.kind !== "invalid") {
      scope.report(syntax, "comparisons cannot be chained", chainHint(left.operator, operator));
    }
    const earlier = left.kind === "binary" ? [left.left, left.right] : [left];
    return { kind: "invalid", parts: [...earlier, right], span };
  }
  return operation(operator, left, right, span, scope);
}

function chainHint(first: InfixOperator, second: InfixOperator): string {
  const isEquality = (operator: InfixOperator): boolean => operator === "==" || operator === "!=";
  const both = `write \`a ${first} b && b ${second} c\``;
  if (!isEquality(first) && !isEquality(second)) return both;
  const grouped = isEquality(second) ? `(a ${first} b) ${second} c` : `a ${first} (b ${second} c)`;
  const parentheses = `use parentheses to compare a result, as in \`${grouped}\``;
  return isEquality(first) && isEquality(second) ? `${both}, or ${parentheses}` : parentheses;
}

function resolveLambda(syntax: SyntaxOf<"lambda">, scope: Scope): Term {
  const written = attachFields(syntax.params, scope);
  if (written.length > MAX_FIELDS) {
    const message = `this function has more parameters than the limit of ${MAX_FIELDS}`;
    throw new CompileError(
      scope.locate(written[MAX_FIELDS]),
      message,
      "group some of them in a type",
    );
  }
  const mark = scope.mark();
  const reported = scope.globals.diagnostics.length;
  const params = written.map((param) => resolvePattern(param, scope));
  // A name that is twice in one pattern has an error instead.
  if (scope.globals.diagnostics.length === reported) warnOfRepeatedParameters(mark, scope);
  const body = resolveTerm(syntax.body, scope);
  scope.unbindTo(mark);
  return { kind: "lambda", params, body, span: scope.locate(syntax) };
}

function warnOfRepeatedParameters(mark: number, scope: Scope): void {
  for (const { name, span } of scope.reboundSince(mark)) {
    if (name.startsWith("_")) continue;
    const hint = "only the last can be used; rename the other, or write `_` for it";
    scope.warn(span, `\`${name}\` is a parameter twice`, hint);
  }
}

function resolveLets(first: Syntax, scope: Scope, tail: LoopTail | undefined): Term {
  const mark = scope.mark();
  const bindings: TermBinding[] = [];
  let rest = first;
  while (rest.kind === "let" || rest.kind === "sequence") {
    if (rest.kind === "sequence") {
      bindings.push(statement(resolveTerm(rest.first, scope)));
      rest = rest.rest;
      continue;
    }
    const { binding } = rest;
    rest = rest.body;
    const bound = patternOf(binding);
    const early = binding.kind === "function" ? resolvePattern(bound, scope) : undefined;
    scope.beingDefined.push(bound.kind === "name" ? bound.text : "_");
    const value = resolveAnnotated(valueOf(binding), binding.annotation, scope);
    scope.beingDefined.pop();
    const pattern = early ?? resolvePattern(bound, scope);
    bindings.push({ pattern, value, recursive: early?.kind === "bind" });
  }
  const body = resolveTerm(rest, scope, tail);
  scope.unbindTo(mark);
  return { kind: "let", bindings, body, span: scope.locate(first) };
}

function resolveMatch(syntax: SyntaxOf<"match">, scope: Scope, tail: LoopTail | undefined): Term {
  const subject = resolveTerm(syntax.subject, scope);
  const arms = syntax.arms.map((arm) => {
    const mark = scope.mark();
    const pattern = resolvePattern(arm.pattern, scope);
    const guard = arm.guard === null ? undefined : resolveTerm(arm.guard, scope);
    const body = resolveTerm(arm.body, scope, tail);
    scope.unbindTo(mark);
    return { pattern, guard, body };
  });
  return { kind: "match", subject, arms, span: scope.locate(syntax) };
}

/** Like the arguments of `next`, the initial values do not see the loop's own variables. */
function resolveLoop(syntax: SyntaxOf<"loop">, scope: Scope): Term {
  if (syntax.variables.length > MAX_FIELDS) {
    const message = `this loop has more variables than the limit of ${MAX_FIELDS}`;
    throw new CompileError(scope.locate(syntax.variables[MAX_FIELDS].name), message);
  }
  const seen = new Set<string>();
  const variables = syntax.variables.map(({ name, initial }) => {
    if (seen.has(name.text)) scope.report(name, `this loop has two variables \`${name.text}\``);
    if (name.text !== "_") seen.add(name.text);
    const variable = scope.globals.newVariable(name.text, scope.locate(name));
    return { variable, initial: resolveTerm(initial, scope) };
  });
  const mark = scope.mark();
  for (const { variable } of variables) if (variable.name !== "_") scope.bind(variable);
  scope.loopDepth++;
  const body = resolveTerm(syntax.body, scope, { variableCount: variables.length });
  scope.loopDepth--;
  scope.unbindTo(mark);
  return { kind: "loop", variables, body, span: scope.locate(syntax) };
}

export function resolvePart(part: PartSyntax, scope: Scope): TermPart {
  const lower = resolveTerm(part.lower, scope);
  const upper = resolveTerm(part.upper, scope);
  const mark = scope.mark();
  const index = resolvePattern(part.index, scope);
  const isName = (shape: Shape): boolean => shape.kind === "bind" || shape.kind === "wildcard";
  if (!(index.kind === "list" ? index.items.every(isName) : isName(index))) {
    scope.report(part.index, "an index is a list of names, such as `[i, j]`, or one name");
  }
  const body = resolveTerm(part.body, scope);
  scope.unbindTo(mark);
  return { lower, index, upper, body };
}
