/** The strings of an `@extern`. They are written into C, so each must be just what it claims to be. */
import type { Attribute } from "../../../grammar/tree.js";
import { literalOf } from "../literals.js";
import type { Scope } from "../scope.js";

const RULES = {
  header: {
    pattern: /^[\p{L}\p{N}_.+-]+(?:[/ ][\p{L}\p{N}_.+-]+)*$/u,
    message: "this is not the name of a header",
    hint: 'write a relative path of letters, digits and `_.+-`, as in "sys/stat.h"',
  },
  name: {
    pattern: /^[A-Za-z_]\w*$/,
    message: "this is not a name in C",
    hint: "a name has letters, digits and `_`, and does not start with a digit",
  },
  pointer: {
    pattern: /^[A-Za-z_]\w*(?: +[A-Za-z_]\w*)*[ *]*$/,
    message: "this is not a pointer type in C",
    hint: 'write names and then stars, as in "struct tally *" or "FILE *"',
  },
} as const;

export type WordKind = keyof typeof RULES;

export function externAttribute(attributes: readonly Attribute[]): Attribute | undefined {
  return attributes.find(({ text }) => text === "@extern");
}

/** The attribute's strings. Gives nothing, after an error, unless each is of its kind. */
export function wordsOf(
  { args }: Attribute,
  kinds: readonly WordKind[],
  scope: Scope,
): string[] | undefined {
  const words = args.flatMap((constant, index) => {
    const literal = literalOf(constant, scope.report);
    const { pattern, message, hint } = RULES[kinds[index]];
    if (literal.kind === "string" && pattern.test(literal.text)) return [literal.text];
    scope.report(constant, message, hint);
    return [];
  });
  return words.length === args.length ? words : undefined;
}
