import { CompileError, type Span } from "../../diagnostics/diagnostic.js";

/** The most copies of generic code, printing and equality included, that one program may need. */
export const MAX_INSTANCES = 20_000;

export class InstanceLimit {
  private count = 0;

  add(what: string, span: Span): void {
    if (++this.count <= MAX_INSTANCES) return;
    throw new CompileError(
      span,
      `This use of ${what} takes the program past ${MAX_INSTANCES} instances of generic code.`,
      "Generic code is copied for each type it is used at; use it at fewer types.",
    );
  }
}
