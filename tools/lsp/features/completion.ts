/** What may be written at the cursor. The grammar says which kinds of word fit there. */
import { type CompletionItem, CompletionItemKind, MarkupKind } from "vscode-languageserver";
import {
  DECLARATION_WORDS,
  RESERVED_WORDS,
  STRING_TYPES,
  type Token,
} from "../../../grammar/lexer.js";
import { expectedAfter } from "../../../src/syntax/repair.js";
import { printType } from "../../../src/types/print.js";
import { isHiddenFrom } from "../../../src/resolve/scope.js";
import type { SourceSymbol } from "../../../src/support/symbols.js";
import type { Cursor } from "../analysis.js";
import type { Client } from "../client.js";
import { type Entity, isFunction, signatureOf } from "../entities.js";
import { exposedBy, membersOf, moduleBeingExposed, prefixBefore } from "./imported-names.js";
import { CONTEXTUAL_WORDS, isWord, withComments } from "./words.js";
import { fieldsAfterDot } from "./fields.js";

const TEXT_TOKENS = new Set([...STRING_TYPES, "comment", "openComment", "doc"]);

/** The order of the list, before the editor ranks it by what is typed. */
const RANK = { local: 0, own: 1, keyword: 2, library: 3 };

export function completionsAt(cursor: Cursor, client: Client): CompletionItem[] {
  const { analysis, path, offset } = cursor;
  const tokens = withComments(analysis.syntaxOf(path));
  if (isInText(offset, tokens)) return [];
  const word = tokens.find((token) => isWord(token) && token.start < offset && offset <= token.end);
  const start = word?.start ?? offset;
  const prefix = prefixBefore(start, tokens);
  const expected = expectedAt({ ...cursor, offset: prefix?.start ?? start });
  const kinds = kindsAmong(expected);

  const offered = new Map<string, CompletionItem>();
  const offer = (item: CompletionItem): void => void offered.set(item.label, item);
  const offerImported = (symbols: readonly SourceSymbol[], wanted = kinds): void => {
    for (const entity of symbols.flatMap((symbol) => analysis.names.entityOf(symbol) ?? [])) {
      if (wanted.has(entity.kind)) offer(entityItem(entity, RANK.own, client));
    }
  };
  const imports = analysis.importsOf(path);
  const beingExposed = moduleBeingExposed(cursor);
  const fields = fieldsAfterDot(cursor, { start, end: word?.end ?? offset }, tokens);
  if (fields !== undefined) {
    for (const field of fields) offer(entityItem(field, RANK.local, client));
  } else if (prefix !== undefined) {
    offerImported(membersOf(imports.modules.get(prefix.text)?.module));
  } else if (beingExposed !== undefined) {
    offerImported(membersOf(beingExposed), new Set(["global", "type"]));
  } else {
    for (const keyword of keywordsAmong(expected)) offer(keywordItem(keyword));
    for (const name of kinds.size > 0 ? imports.modules.keys() : []) offer(moduleItem(name));
    const seen = analysis.filesSeenFrom(path);
    const visible = analysis.names.topLevel.filter(
      ({ kind, span }) => kinds.has(kind) && (span === undefined || seen.has(span.file)),
    );
    for (const entity of visible.filter((each) => !analysis.defines(each))) {
      if (isHiddenFrom(analysis.footing.home, entity.name)) continue;
      offer(entityItem(entity, RANK.library, client));
    }
    offerImported(exposedBy(imports));
    for (const entity of visible.filter((each) => analysis.defines(each))) {
      offer(entityItem(entity, RANK.own, client));
    }
    const locals = kinds.has("local") ? localsAt(cursor, start, word?.end ?? offset) : [];
    for (const local of locals) offer(entityItem(local, RANK.local, client));
  }

  // Editors end a word at `'` or `@`, so each item says what it replaces.
  const range = analysis.rangeOf({ file: path, start, end: offset });
  return [...offered.values()].map((item) => ({
    ...item,
    textEdit: { range, newText: item.label },
  }));
}

/** In a comment or a string. */
function isInText(offset: number, tokens: readonly Token[]): boolean {
  const token = tokens.find(({ start, end }) => start < offset && offset <= end);
  if (token === undefined || !TEXT_TOKENS.has(token.type)) return false;
  const isClosed =
    token.type.startsWith("string") || (token.type === "comment" && token.text[1] === "*");
  return offset < token.end || !isClosed;
}

/** The terminals that fit at an offset. */
function expectedAt({ analysis, path, offset }: Cursor): ReadonlySet<string> {
  const { tokens, declarations } = analysis.syntaxOf(path);
  const enclosing = declarations.findLast(({ extent }) => extent.start < offset);
  if (enclosing === undefined) return new Set(DECLARATION_WORDS);
  const before = tokens.filter(({ start }) => enclosing.extent.start <= start && start < offset);
  const expected = expectedAfter(before);
  return expected.has("%end") ? new Set([...expected, ...DECLARATION_WORDS]) : expected;
}

/** An expression, a pattern and a type are each told by a terminal that the later ones lack. */
function kindsAmong(expected: ReadonlySet<string>): ReadonlySet<Entity["kind"]> {
  if (expected.has("never")) return new Set(["local", "global", "constructor"]);
  if (expected.has("%string")) return new Set(["constructor"]);
  return new Set(expected.has("%typeVariable") && expected.has("%capitalised") ? ["type"] : []);
}

function keywordsAmong(expected: ReadonlySet<string>): string[] {
  const known = new Set([...RESERVED_WORDS, ...CONTEXTUAL_WORDS, ...DECLARATION_WORDS]);
  // To the grammar these two are names, which may stand wherever a `loop` may.
  const jumps = expected.has("loop") ? ["next", "break"] : [];
  return [...[...expected].filter((terminal) => known.has(terminal)), ...jumps];
}

/** Name resolution knows the scope of each name, so where there is none, one is put in. */
function localsAt({ analysis, path }: Cursor, start: number, end: number): Entity[] {
  const written = analysis.names.at(path, start);
  if (written?.span.start === start) return analysis.names.localsAround(written);
  const { names } = analysis.withTexts(({ path: other, text }) =>
    other === path ? `${text.slice(0, start)} _ ${text.slice(end)}` : text,
  );
  const probe = names.at(path, start + 1);
  return probe === undefined ? [] : names.localsAround(probe);
}

function moduleItem(label: string): CompletionItem {
  return { label, kind: CompletionItemKind.Module, sortText: `${RANK.own}${label}` };
}

function keywordItem(label: string): CompletionItem {
  return { label, kind: CompletionItemKind.Keyword, sortText: `${RANK.keyword}${label}` };
}

function entityItem(entity: Entity, rank: number, client: Client): CompletionItem {
  const { name, type, doc } = entity;
  const isPlain = doc === undefined || client.documentationFormat === MarkupKind.PlainText;
  return {
    label: name,
    kind: itemKindOf(entity, client),
    detail: type === undefined ? signatureOf(entity) : printType(type),
    documentation: isPlain ? doc : { kind: MarkupKind.Markdown, value: doc },
    sortText: `${rank}${name}`,
  };
}

function itemKindOf(entity: Entity, client: Client): CompletionItemKind {
  if (entity.kind === "type") return CompletionItemKind.Enum;
  if (entity.kind === "field") return CompletionItemKind.Field;
  if (entity.kind === "constructor") return client.constructorItem;
  return isFunction(entity) ? CompletionItemKind.Function : CompletionItemKind.Variable;
}
