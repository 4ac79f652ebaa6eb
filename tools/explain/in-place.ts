/** Which functions could promise `@in_place` and do not. */
import { qualifyingFunctions } from "../../src/in-place/check.js";
import { isInPlace } from "../../src/in-place/source.js";
import type { TypedProgram } from "../../src/types/typed.js";
import type { Annotation } from "./annotation.js";

export function explainInPlace(typed: TypedProgram): Annotation[] {
  const detail = "it qualifies for `@in_place`, with those of your functions that it calls";
  return qualifyingFunctions(typed)
    .filter((definition) => !isInPlace(definition))
    .map(({ binder: { span } }) => ({ kind: "in place", span, label: "in place", detail }));
}
