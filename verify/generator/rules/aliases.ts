import type { Context } from "../context.js";
import { A, array, arrow, B, INT, list, option, pair, STRING } from "../types.js";
import { variablesOf, writeType } from "../types.js";

/** Declares another name for a common type. Later annotations use it wherever it fits. */
export function declareAlias({ chance, program }: Context): void {
  const common = [INT, STRING, list(A), array(A), option(A), pair(B, A), arrow(A, B)];
  const type = chance.pick([...common, ...program.ownTypes]);
  const parameters = variablesOf(type).toSorted();
  const name = program.freshName("Alias");
  const meaning = writeType(type, program.aliases);
  program.declarations.push(`type alias ${[name, ...parameters].join(" ")} = ${meaning}`);
  program.aliases.push({ name, parameters, type });
  program.note("alias");
}
