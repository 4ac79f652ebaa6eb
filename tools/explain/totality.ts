/** Which of the user's functions are proven to end. */
import { isUsers } from "../../src/support/symbols.js";
import { totalDefinitions } from "../../src/termination/index.js";
import type { Definition, TypedProgram } from "../../src/types/typed.js";
import type { Note } from "./listing.js";

function detailOf({ attributes }: Definition): string {
  if (attributes.includes("@trusted")) return "on its author's word";
  return attributes.includes("@total")
    ? "every call ends"
    : "every call ends, so it could be marked `@total`";
}

export function explainTotality(program: TypedProgram): Note[] {
  return [...totalDefinitions(program)]
    .filter((definition) => isUsers(definition) && definition.value.kind === "lambda")
    .map((definition) => {
      return {
        span: definition.binder.span,
        label: "total",
        detail: detailOf(definition),
      };
    });
}
