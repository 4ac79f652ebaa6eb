/**
 * What the compiler decided about the user's source. The facts come from the program as it really
 * is compiled. What inlining left no trace of is looked up in a second build without inlining.
 */
import { type CompileOptions, compileProgram } from "../../src/pipeline.js";
import { isUsers } from "../../src/support/symbols.js";
import type { Expression, TypedProgram } from "../../src/types/typed.js";
import { children } from "../../src/types/walk.js";
import type { Annotation } from "./annotation.js";
import { explainCall, tailsOf } from "./calls.js";
import { Compiled } from "./compiled.js";
import { explainConstructor } from "./constructors.js";
import { explainInPlace } from "./in-place.js";
import { explainParameters } from "./parameters.js";

export type { Annotation, AnnotationKind } from "./annotation.js";

function beforeInlining(annotation: Annotation): Annotation {
  return { ...annotation, detail: `${annotation.detail} (before inlining)` };
}

function buildsCell(expression: Expression): boolean {
  const { kind } = expression;
  if (kind === "reactive") return expression.form === "signal";
  return kind === "construct" || kind === "pair" || kind === "list";
}

class Explainer {
  private readonly real: Compiled;
  private readonly separate: Compiled;
  private readonly tails = new Set<Expression>();

  constructor(
    typed: TypedProgram,
    private readonly options: CompileOptions,
  ) {
    const disabled = [...(options.disabled ?? []), "inline"];
    this.real = new Compiled(compileProgram(typed, options));
    this.separate =
      options.level === 0
        ? this.real
        : new Compiled(compileProgram(typed, { ...options, disabled }));
  }

  /** A lambda must be explained before what is inside it. */
  explain(expression: Expression): Annotation[] {
    const { real, separate } = this;
    const { span } = expression;
    if (expression.kind === "lambda") {
      tailsOf(expression.body).forEach((tail) => this.tails.add(tail));
      const { level } = this.options;
      if (real.functionsAt(span).length > 0) return explainParameters(expression, real, level);
      return explainParameters(expression, separate, level).map(beforeInlining);
    }
    if (expression.kind === "apply") {
      const isTail = this.tails.has(expression);
      const found = explainCall(span, isTail, real);
      if (found) return [found];
      const inlined = explainCall(span, isTail, separate);
      return inlined ? [beforeInlining(inlined)] : [];
    }
    if (!buildsCell(expression)) return [];
    const found = explainConstructor(span, real);
    if (found) return [found];
    if (!explainConstructor(span, separate)) return [];
    const detail = "after inlining, it needs no cell of its own";
    return [{ kind: "no cell", span, label: "no cell", detail }];
  }
}

/**
 * In source order. Code that `entry` never reaches is not compiled, and gets no annotation.
 * Throws `CompileError` where `compileProgram` does.
 */
export function explainProgram(typed: TypedProgram, options: CompileOptions): Annotation[] {
  const explainer = new Explainer(typed, options);
  const pending = typed.definitions.filter(isUsers).map(({ value }) => value);
  const annotations = explainInPlace(typed);
  for (let next = pending.pop(); next; next = pending.pop()) {
    annotations.push(...explainer.explain(next));
    for (const child of children(next)) pending.push(child);
  }
  return annotations.sort(
    ({ span: left }, { span: right }) =>
      left.file.localeCompare(right.file) || left.start - right.start,
  );
}
