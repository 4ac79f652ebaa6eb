/** Bounds the copying of generic code: both how many copies there are, and how large they are. */
import { CompileError, type Span } from "../../support/diagnostics/diagnostic.js";
import { abbreviate } from "../../support/diagnostics/wording.js";
import { constructed, mapParts } from "../../resolve/primitives.js";
import { printType } from "../../types/print.js";
import type { Type } from "../../types/typed.js";

/** The most copies of generic code, printing and equality included, that one program may need. */
export const MAX_INSTANCES = 20_000;
/** The most expressions, patterns and new types in the copies after the first of each definition. */
export const MAX_COPIED_PARTS = 2_000_000;

const SHOWN_PARTS = 24;
const SHOWN_CHARACTERS = 100;

/** What asks for a copy. */
export interface Demand {
  readonly what: string;
  readonly type: Type;
  /** In the user's code, if any of it led here. */
  readonly span: Span;
}

/** The start of a type, which written out may be exponentially long. */
export function sketch(type: Type): string {
  let left = SHOWN_PARTS;
  const cut = (part: Type): Type => (left-- > 0 ? mapParts(part, cut) : constructed("…"));
  return abbreviate(printType(cut(type)), SHOWN_CHARACTERS);
}

function refusal({ what, type, span }: Demand, limit: string): CompileError {
  return new CompileError(
    span,
    `this needs ${what} at the type \`${sketch(type)}\`, which takes the program past ${limit}`,
    "generic code is copied for each type it is used at; use it at fewer types",
  );
}

export class CopyLimits {
  private instances = 0;
  private parts = 0;

  addInstance(demand: Demand): void {
    if (++this.instances <= MAX_INSTANCES) return;
    throw refusal(demand, `${MAX_INSTANCES} instances of generic code`);
  }

  addParts(count: number, demand: Demand): void {
    this.parts += count;
    if (this.parts <= MAX_COPIED_PARTS) return;
    throw refusal(demand, `${MAX_COPIED_PARTS} parts of copied generic code`);
  }
}
