/**
 * An `@extern` type has one constructor, which no source can name. It holds the handle's number and
 * a channel, whose closing closes the handle.
 */
import type { TypeDeclaration } from "../../../grammar/tree.js";
import type { HandleType } from "../../ir/foreign.js";
import type { TypeSymbol } from "../../support/symbols.js";
import { constructed, INT, UNIT } from "../primitives.js";
import type { Scope } from "../scope.js";
import { externAttribute, wordsOf } from "./words.js";

export const HANDLE_FIELDS = [INT, constructed("Chan", UNIT)];

/** Every type carries its symbol, so the C side is known through aliases and imports. */
interface HandleSymbol extends TypeSymbol {
  readonly handle?: HandleType;
}

export function handleTypeOf(symbol: HandleSymbol): HandleType | undefined {
  return symbol.handle;
}

export function asHandleSymbol(
  symbol: TypeSymbol,
  tree: TypeDeclaration,
  scope: Scope,
): HandleSymbol {
  const attribute = externAttribute(tree.attributes);
  let words: string[] | undefined;
  if (tree.parameters.length > 0) {
    scope.report(tree.parameters[0], "an `@extern` type takes no parameters");
  } else if (attribute?.args.length === 2 || attribute?.args.length === 3) {
    words = wordsOf(attribute, ["header", "pointer", "name"], scope);
  } else if (attribute !== undefined) {
    const message = "an `@extern` type names a header, a pointer type and what frees one";
    scope.report(attribute, message, 'write it as in `@extern("stdio.h", "FILE *", "fclose")`');
  }
  const [header = "", pointerType = "", closer] = words ?? [];
  return { ...symbol, handle: { header, pointerType, closer, span: scope.locate(tree.name) } };
}
