/** Parses a file one declaration at a time, so that an error spoils only its own declaration. */
import { lex, type Lexed, type Token } from "../../grammar/lexer.js";
import type { Declaration, ImportSyntax, Range, TopLevel } from "../../grammar/tree.js";
import { CompileError, type Diagnostic, type Span } from "../support/diagnostics/diagnostic.js";
import { attributeComplaint } from "./attributes.js";
import { commentLikeDashes, NOT_A_COMMENT } from "./dashes.js";
import { docsByToken } from "./docs.js";
import { parseTokens } from "./earley.js";
import { COMMENT_HINT, isInFunctionHead } from "./habits.js";
import { lexicalComplaint } from "./lexical-errors.js";
import {
  formatCount,
  MAX_DECLARATION_TOKENS,
  MAX_NESTING,
  MAX_SOURCE_CHARACTERS,
  MAX_SOURCE_TOKENS,
  MAX_SYNTAX_ERRORS,
  nestingError,
} from "./limits.js";
import { createLocator, type Locator, startOfFile } from "../support/locator.js";
import type { SourceFile } from "../support/source.js";
import { type Chunk, splitDeclarations, splitSwallowed } from "./split.js";
import { syntaxComplaint } from "./syntax-errors.js";

export interface Located<Tree extends TopLevel = Declaration> {
  readonly tree: Tree;
  readonly doc?: string;
  /** From its first token to its last. */
  readonly extent: Span;
  /** Places a range of the tree in its file. */
  readonly locate: (range: Range) => Span;
}

/** A file that is too long to read has no tokens and no comments. */
export interface ParsedFile extends Lexed {
  readonly imports: Located<ImportSyntax>[];
  readonly declarations: Located[];
  /** What the declarations that did not parse seem to define; a use of these is no new error. */
  readonly damagedNames: string[];
  /** The errors. */
  readonly diagnostics: Diagnostic[];
  /** One for each `--` that parsed, but seems meant as a comment. */
  readonly dashWarnings: Diagnostic[];
  /** False if reading gave up, so that any name may be defined in the rest. */
  readonly complete: boolean;
}

/** Trees by the text of their declaration. An editor keeps one between checks. */
export type ParseCache = Map<string, TopLevel>;

interface Reader {
  readonly text: string;
  readonly locator: Locator;
  readonly cache: ParseCache | undefined;
}

type Attempt =
  | { readonly tree: TopLevel }
  | {
      readonly error: Diagnostic;
      readonly isLimit?: boolean;
      /** Whether it reads as a local `let … in` or `fun … ->`. */
      readonly isContinuation?: boolean;
    };

export function parseFile({ path, text }: SourceFile, cache?: ParseCache): ParsedFile {
  let file: ParsedFile = {
    tokens: [],
    comments: [],
    imports: [],
    declarations: [],
    damagedNames: [],
    diagnostics: [],
    dashWarnings: [],
    complete: true,
  };
  const giveUp = (span: Span, message: string): ParsedFile => {
    file.diagnostics.push({ severity: "error", span, message });
    return { ...file, complete: false };
  };
  if (text.length > MAX_SOURCE_CHARACTERS) {
    const limit = formatCount(MAX_SOURCE_CHARACTERS);
    return giveUp(startOfFile(path), `this file is longer than the limit of ${limit} characters`);
  }
  const { tokens, comments } = lex(text, MAX_SOURCE_TOKENS);
  if (tokens.length > MAX_SOURCE_TOKENS) {
    const limit = formatCount(MAX_SOURCE_TOKENS);
    return giveUp(startOfFile(path), `this file is longer than the limit of ${limit} tokens`);
  }
  file = { ...file, tokens, comments };
  const reader: Reader = { text, locator: createLocator(path, text), cache };
  const columnOf = (token: Token): number => spanOf(token, reader).column;
  const docs = docsByToken(file);
  const queue = splitDeclarations(tokens).reverse();
  // After an error, what is indented further than the failed declaration is taken as part of it.
  let damagedMargin = Infinity;

  for (let chunk = queue.pop(); chunk !== undefined; chunk = queue.pop()) {
    const [first] = chunk.tokens;
    if (columnOf(first) > damagedMargin) {
      namesDefinedBy(chunk).forEach((name) => file.damagedNames.push(name));
      continue;
    }
    const attempt = parseChunk(chunk, reader);
    if ("tree" in attempt) {
      const { tree } = attempt;
      if (tree.kind === "import") {
        file.imports.push(located(tree, chunk.tokens, docs, reader.locator));
      } else file.declarations.push(located(tree, chunk.tokens, docs, reader.locator));
      for (const warning of dashWarnings(chunk.tokens, reader)) file.dashWarnings.push(warning);
      damagedMargin = Infinity;
      continue;
    }
    const pieces = attempt.isLimit ? [chunk] : splitSwallowed(chunk, columnOf);
    if (pieces.length > 1) {
      pieces.reverse().forEach((piece) => queue.push(piece));
      continue;
    }
    if (file.diagnostics.length === MAX_SYNTAX_ERRORS) {
      return giveUp(attempt.error.span, "there are too many syntax errors to read any further");
    }
    namesDefinedBy(chunk).forEach((name) => file.damagedNames.push(name));
    const { isContinuation } = attempt;
    if (isContinuation && first.text === "let" && damagedMargin !== Infinity) continue;
    file.diagnostics.push(attempt.error);
    damagedMargin = isContinuation ? retractCutShort(file, columnOf(first)) : columnOf(first);
  }
  return { ...file, complete: tokens.at(-1)?.type !== "openComment" };
}

/** Places the tree that was read from these tokens. */
export function located<Tree extends TopLevel>(
  tree: Tree,
  tokens: readonly Token[],
  docs: ReadonlyMap<Token, string>,
  locator: Locator,
): Located<Tree> {
  const [first] = tokens;
  return {
    tree,
    doc: docs.get(first),
    extent: locator(first.start, tokens[tokens.length - 1].end),
    locate: (range) => locator(first.start + range.start, first.start + range.end),
  };
}

/**
 * An indented `let … in` or `fun … ->` was meant to continue the declaration before it, which is
 * then not what its author wrote either. Returns the margin of the damage.
 */
function retractCutShort(file: ParsedFile, margin: number): number {
  const previous = file.declarations.at(-1);
  if (previous === undefined || previous.tree.kind === "type") return margin;
  const previousMargin = previous.extent.column;
  if (previousMargin >= margin) return margin;
  file.declarations.pop();
  file.damagedNames.push(previous.tree.name.text);
  return previousMargin;
}

function spanOf(token: Token, reader: Reader): Span {
  return reader.locator(token.start, token.end);
}

function dashWarnings(tokens: readonly Token[], { text, locator }: Reader): Diagnostic[] {
  return commentLikeDashes(tokens, text).map(({ start, end, isInfix }) => ({
    severity: "warning",
    span: locator(start, end),
    message: `${NOT_A_COMMENT}; this ${isInfix ? "adds" : "twice negates"} what follows it`,
    hint: COMMENT_HINT,
  }));
}

/** The error, if the parse got stuck at this token in what was meant as a comment. */
function dashError(tokens: readonly Token[], stuck: Token, reader: Reader): Diagnostic | undefined {
  const { line } = spanOf(stuck, reader);
  const span = commentLikeDashes(tokens, reader.text)
    .map(({ start, end }) => reader.locator(start, end))
    .find((dashes) => dashes.line === line && dashes.start <= stuck.start);
  return span && { severity: "error", span, message: NOT_A_COMMENT, hint: COMMENT_HINT };
}

function parseChunk({ tokens, follower }: Chunk, reader: Reader): Attempt {
  const base = tokens[0].start;
  const last = tokens[tokens.length - 1];
  const key = reader.text.slice(base, last.end);
  const cached = reader.cache?.get(key);
  if (cached !== undefined) return { tree: cached };
  const excess = exceededLimit(tokens, reader);
  if (excess !== undefined) return { error: excess.diagnostic, isLimit: true };

  const result = parseTokens(declarationTokens(tokens));
  if (result.kind === "parsed") {
    const tree = result.declaration;
    const misuse = tree.kind === "import" ? undefined : attributeComplaint(tree);
    if (misuse !== undefined) {
      const { range, ...complaint } = misuse;
      const span = reader.locator(base + range.start, base + range.end);
      return { error: { severity: "error", span, ...complaint } };
    }
    reader.cache?.set(key, tree);
    return { tree };
  }
  const ranOut = result.index === tokens.length;
  const dashes = dashError(tokens, ranOut ? last : tokens[result.index], reader);
  if (dashes !== undefined) return { error: dashes };
  const found = ranOut ? follower : tokens[result.index];
  const before = tokens.slice(0, result.index);
  const complaint =
    (ranOut ? undefined : lexicalComplaint(tokens[result.index])) ??
    syntaxComplaint({
      before,
      found,
      next: tokens.at(result.index + 1),
      ranOut,
      expected: result.expected,
      placeOf: (token) => spanOf(token, reader),
    });
  const span = ranOut ? reader.locator(last.end, last.end) : spanOf(tokens[result.index], reader);
  const isContinuation =
    found?.text === "in"
      ? tokens[0].text === "let" && result.expected.has("%end")
      : found?.text === "->" && isInFunctionHead(before);
  return { error: { severity: "error", span, ...complaint }, isContinuation };
}

/** What the grammar reads: offsets that count from the first token, and an `end` token. */
export function declarationTokens(tokens: readonly Token[]): Token[] {
  const base = tokens[0].start;
  const shifted = tokens.map(({ type, text, start, end }) => ({
    type,
    text,
    start: start - base,
    end: end - base,
  }));
  const { end } = shifted[shifted.length - 1];
  shifted.push({ type: "end", text: "", start: end, end });
  return shifted;
}

function exceededLimit(tokens: readonly Token[], reader: Reader): CompileError | undefined {
  if (tokens.length > MAX_DECLARATION_TOKENS) {
    const limit = formatCount(MAX_DECLARATION_TOKENS);
    const message = `this declaration is longer than the limit of ${limit} tokens`;
    return new CompileError(spanOf(tokens[0], reader), message, "split it into several");
  }
  let depth = 0;
  for (const token of tokens) {
    if (token.type === "stringStart" || /^[([{]$/.test(token.text)) depth++;
    else if (token.type === "stringEnd" || /^[)\]}]$/.test(token.text)) depth--;
    if (depth > MAX_NESTING) return nestingError(spanOf(token, reader));
  }
  return undefined;
}

function namesDefinedBy(chunk: Chunk): string[] {
  const keyword = chunk.tokens.findIndex((token) => token.type === "keyword");
  const hasAttributes = chunk.tokens[0].type === "attribute" && keyword > 0;
  const tokens = hasAttributes ? chunk.tokens.slice(keyword) : chunk.tokens;
  const isType = tokens.slice(0, 2).some((token) => token.text === "type");
  if (isType) {
    const defined = tokens.filter((token, index) => {
      return (
        token.type === "capitalised" && /^(type|alias|=|\|)$/.test(tokens[index - 1]?.text ?? "")
      );
    });
    return defined.map((token) => token.text);
  }
  // The first word may be a mistaken keyword, and what follows `let` may be a pattern.
  const equals = tokens.findIndex((token) => token.text === "=");
  const names = tokens.slice(0, equals < 0 ? 3 : equals).filter((token) => token.type === "name");
  const isFunction = tokens.slice(0, 2).some((token) => token.text === "fun");
  return (isFunction ? names.slice(0, 1) : names).map((token) => token.text);
}
