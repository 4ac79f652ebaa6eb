/** What Rizzo calls the words and library functions of other languages. */
import { nearestName } from "../../support/diagnostics/suggest.js";
import { importHint } from "./imports.js";

/** Words that other languages put between two operands. */
export const INFIX_WORDS: ReadonlyMap<string, string> = new Map([
  ["and", "&&"],
  ["andalso", "&&"],
  ["or", "||"],
  ["orelse", "||"],
  ["xor", "!="],
  ["is", "=="],
  ["mod", "%"],
  ["rem", "%"],
  ["div", "/"],
]);

/** Hints for words that the program does not define. */
export const FOREIGN_WORDS: ReadonlyMap<string, string> = new Map([
  ["return", "a function gives the value of its body; leave out `return`"],
  ["null", "a value that may be absent is an Option: `None` or `Some(x)`"],
  ["nil", "the empty list is `[]`"],
]);

/** Other names for what follows a prefix such as `list_`. */
const SYNONYMS: ReadonlyMap<string, string> = new Map([
  ["len", "length"],
  ["rev", "reverse"],
  ["hd", "head"],
  ["tl", "tail"],
  ["mem", "contains"],
  ["member", "contains"],
  ["any", "exists"],
  ["all", "for_all"],
  ["foldl", "fold"],
  ["fold_left", "fold"],
  ["foldr", "fold_right"],
  ["mapi", "map_indexed"],
  ["flat_map", "concat_map"],
  ["with_default", "default"],
  ["to_upper", "upper"],
  ["uppercase", "upper"],
  ["to_lower", "lower"],
  ["lowercase", "lower"],
]);

/** Those whose functions have no prefix in the library. */
const UNPREFIXED = new Set(["signal", "math", "int", "float"]);

export function infixHint(word: string): string {
  return `\`${word}\` is not an operator; write \`a ${INFIX_WORDS.get(word)} b\``;
}

/** For `List.map` and the like. It names only a function that exists. */
export function qualifiedHint(name: string, values: ReadonlyMap<string, unknown>): string {
  const [prefix, member] = name.split(".").map(snakeCase);
  const [, direction, other] = /^(to|of|from)_(.+)$/.exec(member) ?? [];
  const [target, source] = direction === "to" ? [other, prefix] : [prefix, other];
  const candidates = [
    `${prefix}_${member}`,
    `${prefix}_${SYNONYMS.get(member) ?? member}`,
    ...(direction === undefined ? [] : [`${target}_of_${source}`]),
    ...(source === "string" ? [`parse_${target}`] : []),
    ...(UNPREFIXED.has(prefix) ? [member] : []),
  ];
  const rule = `no module is imported as \`${name.split(".")[0]}\``;
  const exact = candidates.find((candidate) => values.has(candidate));
  if (exact !== undefined) return `${rule}; write \`${exact}\``;
  const members = [...values.keys()]
    .filter((value) => value.startsWith(`${prefix}_`))
    .map((value) => value.slice(prefix.length + 1));
  const nearest = nearestName(member, members);
  if (nearest !== undefined) return `${rule}; did you mean \`${prefix}_${nearest}\`?`;
  if (members.length > 0) return `${rule}; look among the names that begin \`${prefix}_\``;
  return `${rule}; ${importHint(prefix)}`;
}

function snakeCase(name: string): string {
  return name.replace(/(?<=[a-z])[A-Z]/g, "_$&").toLowerCase();
}
