/** The user's words for the signals that a call makes, read off the source. */
import { isBuiltin } from "../../../src/resolve/primitives.js";
import type { UserCall } from "../../explain/profile/callers.js";
import type { Place, Span } from "../../../src/support/diagnostics/diagnostic.js";
import { abbreviate } from "../../../src/support/diagnostics/wording.js";
import { memo } from "../../../src/support/memo.js";
import { isWithin } from "../../../src/ir/notes.js";
import type { SourceFile } from "../../../src/support/source.js";
import type { Binder, Expression, TypedProgram } from "../../../src/types/typed.js";
import { children } from "../../../src/types/walk.js";

const LONGEST_LABEL = 80;

interface Written {
  readonly expression: Expression;
  /** The variable or function whose result the expression is. */
  readonly resultOf?: Binder;
}

function resultOfChild({ expression, resultOf }: Written, child: Expression): Binder | undefined {
  switch (expression.kind) {
    case "let": {
      const pattern = expression.bindings.find(({ value }) => value === child)?.pattern;
      if (pattern === undefined) return resultOf;
      return pattern.kind === "bind" ? pattern.binder : undefined;
    }
    case "match":
      return child === expression.subject ? undefined : resultOf;
    case "lambda":
    case "if":
      return resultOf;
    default:
      return undefined;
  }
}

function writtenAt({ definitions }: TypedProgram, place: Place): Written | undefined {
  const definition = definitions.find(({ value }) => isWithin(place, value.span));
  if (definition === undefined) return undefined;
  let written: Written = { expression: definition.value, resultOf: definition.binder };
  for (;;) {
    const child = children(written.expression).find((each) => isWithin(place, each.span));
    if (child === undefined || isWithin(written.expression.span, child.span)) return written;
    // The code of a built-in has the place of its name, which stands for the whole call.
    if (
      written.expression.kind === "apply" &&
      written.expression.callee === child &&
      child.kind === "global"
    ) {
      return written;
    }
    written = { expression: child, resultOf: resultOfChild(written, child) };
  }
}

export class SignalLabels {
  private readonly written = new Map<Place, Written | undefined>();

  constructor(
    private readonly typed: TypedProgram,
    private readonly sources: readonly SourceFile[],
  ) {}

  /** For a signal that no variable of the user's has held. */
  labelFor({ place, isDeferred }: UserCall): string {
    const written = memo(this.written, place, () => writtenAt(this.typed, place));
    if (written === undefined) return "";
    const { expression, resultOf } = written;
    if (!resultOf || resultOf.name === "_" || !isBuiltin(expression.type, "Signal", "Later")) {
      return this.textOf(expression.span);
    }
    // The signal of a `Later` arrives in a step. Any other that the call makes is only a means.
    const arrives = isDeferred && isBuiltin(expression.type, "Later");
    const isResult = arrives || resultOf.type.kind === "function";
    return isResult ? resultOf.name : `in ${resultOf.name}`;
  }

  private textOf({ file, start, end }: Span): string {
    const text = this.sources.find(({ path }) => path === file)?.text ?? "";
    return abbreviate(text.slice(start, end).replace(/\s+/g, " "), LONGEST_LABEL);
  }
}
