/** Colours for a whole file, so that an editor needs no grammar of its own. */
import { type SemanticTokens, SemanticTokensBuilder } from "vscode-languageserver";
import { STRING_TYPES, type Token } from "../../../grammar/lexer.js";
import type { ParsedFile } from "../../../src/syntax/parse.js";
import type { Analysis } from "../analysis.js";
import { type Entity, isFunction } from "../entities.js";
import type { Occurrence } from "../names.js";
import { CONTEXTUAL_WORDS, withComments } from "./words.js";

const TYPES = [
  ...["function", "variable", "parameter", "type", "typeParameter", "enumMember", "property"],
  ...["keyword", "decorator", "operator", "number", "string", "comment"],
];

const MODIFIERS = ["declaration", "defaultLibrary", "documentation"];

export const LEGEND = { tokenTypes: TYPES, tokenModifiers: MODIFIERS };

/** By the lexer's type. */
const LEXICAL_TYPES: Readonly<Partial<Record<string, string>>> = {
  keyword: "keyword",
  attribute: "decorator",
  arrow: "operator",
  operator: "operator",
  comparison: "operator",
  integer: "number",
  float: "number",
  ...Object.fromEntries(STRING_TYPES.map((type) => [type, "string"])),
  comment: "comment",
  openComment: "comment",
  doc: "comment",
  typeVariable: "typeParameter",
};

const ENTITY_TYPES: Readonly<Record<Entity["kind"], string>> = {
  global: "variable",
  local: "variable",
  parameter: "parameter",
  constructor: "enumMember",
  field: "property",
  type: "type",
  typeVariable: "typeParameter",
};

export function semanticTokensOf(analysis: Analysis, path: string): SemanticTokens {
  const occurrences = new Map(analysis.names.inFile(path).map((each) => [each.span.start, each]));
  const builder = new SemanticTokensBuilder();
  const file = analysis.syntaxOf(path);
  const keywords = declarationKeywords(file);
  for (const token of withComments(file)) {
    const occurrence = occurrences.get(token.start);
    const type = keywords.has(token) ? "keyword" : typeOf(token, occurrence);
    if (type === undefined) continue;
    const modifiers = modifiersOf(token, occurrence, analysis);
    const { start } = analysis.rangeOf({ file: path, start: token.start, end: token.start });
    // Few editors take a token of several lines.
    token.text.split("\n").forEach(({ length }, index) => {
      const character = index === 0 ? start.character : 0;
      if (length > 0) {
        builder.push(start.line + index, character, length, TYPES.indexOf(type), modifiers);
      }
    });
  }
  return { data: builder.build().data };
}

/** `import`, `as`, `exposing` and `alias`, where they are not names. */
function declarationKeywords({ tokens, imports }: ParsedFile): Set<Token> {
  const importsEnd = imports.at(-1)?.extent.end ?? 0;
  const keywords = tokens.filter(({ type, start }, index) => {
    const previous = tokens[index - 1]?.text;
    const isInImport = start < importsEnd && previous !== "(" && previous !== ",";
    return type === "name" && (isInImport || previous === "type");
  });
  return new Set(keywords);
}

function typeOf(token: Token, occurrence: Occurrence | undefined): string | undefined {
  if (occurrence === undefined && CONTEXTUAL_WORDS.includes(token.text)) return "keyword";
  const entity = occurrence?.entity;
  if (entity === undefined) return LEXICAL_TYPES[token.type];
  return isFunction(entity) && entity.kind !== "parameter" ? "function" : ENTITY_TYPES[entity.kind];
}

function modifiersOf(token: Token, occurrence: Occurrence | undefined, analysis: Analysis): number {
  const bit = (name: string, isSet = false): number => (isSet ? 1 << MODIFIERS.indexOf(name) : 0);
  const entity = occurrence?.entity;
  return (
    bit("declaration", occurrence?.isDefinition) |
    bit("defaultLibrary", entity && !analysis.defines(entity)) |
    bit("documentation", token.type === "doc")
  );
}
