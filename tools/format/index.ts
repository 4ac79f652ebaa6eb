/** Lays a source file out in the one style. Only white space changes. */
import { printer } from "prettier/doc";
import { lex, type Lexed } from "../../grammar/lexer.js";
import { CompileError, type Diagnostic } from "../../src/support/diagnostics/diagnostic.js";
import { createLocator, startOfFile } from "../../src/support/locator.js";
import type { SourceFile } from "../../src/support/source.js";
import { docsByToken } from "../../src/syntax/docs.js";
import { formatCount, MAX_SOURCE_CHARACTERS } from "../../src/syntax/limits.js";
import { parseFile, type ParsedFile } from "../../src/syntax/parse.js";
import { Cursor, type Doc } from "./cursor.js";
import { Declarations } from "./declarations.js";
import { Terms } from "./terms.js";

const PAGE = { printWidth: 100, tabWidth: 2, useTabs: false };

export type Formatted = { readonly text: string } | { readonly errors: readonly Diagnostic[] };

function render(doc: Doc): string {
  return printer.printDocToString(doc, PAGE).formatted;
}

/** A declaration of several lines has a blank line on each side. Others keep one if they had it. */
function layOut({ path, text }: SourceFile, parsed: ParsedFile): string {
  const at = new Cursor(text, parsed);
  const declarations = new Declarations(at, new Terms(at, createLocator(path, text)));
  const lines: string[] = [];
  let wasTall = false;
  for (const { tree } of [...parsed.imports, ...parsed.declarations]) {
    const wasApart = at.breaks > 1;
    const heading = render(at.heading());
    const declaration = render(declarations.topLevel(tree));
    const isTall = declaration.includes("\n");
    if (lines.length > 0 && (wasApart || wasTall || isTall)) lines.push("");
    lines.push(heading + declaration + render(at.trailingComments()));
    wasTall = isTall;
  }
  const isApart = lines.length > 0 && at.breaks > 1;
  const closing = render(at.heading());
  if (closing !== "") lines.push(isApart ? `\n${closing}` : closing);
  return lines.map((each) => `${each}\n`).join("");
}

/** Equal for two files with the same tokens, the same comments among them, and the same docs. */
function contentOf(lexed: Lexed): string {
  const docs = docsByToken(lexed);
  return JSON.stringify([
    lexed.tokens.map((token) => [token.type, token.text, docs.get(token)]),
    lexed.comments.map(({ tokenIndex, text }) => [tokenIndex, text.trimEnd()]),
  ]);
}

function requireSameProgram(path: string, before: Lexed, text: string): void {
  if (text.length > MAX_SOURCE_CHARACTERS) {
    const limit = formatCount(MAX_SOURCE_CHARACTERS);
    const message = `formatted, this file would be longer than the limit of ${limit} characters`;
    throw new CompileError(startOfFile(path), message);
  }
  if (contentOf(lex(text)) !== contentOf(before)) {
    const message = "formatting would change more than white space";
    throw new CompileError(startOfFile(path), message, "this is a fault in Rizzo");
  }
}

export function formatSource(source: SourceFile): Formatted {
  const parsed = parseFile(source);
  if (parsed.diagnostics.length > 0) return { errors: parsed.diagnostics };
  // A `--` that was meant as a comment parses as code, and would be laid out past recognition.
  if (parsed.dashWarnings.length > 0) {
    return { errors: parsed.dashWarnings.map((each) => ({ ...each, severity: "error" })) };
  }
  try {
    const text = layOut(source, parsed);
    if (text !== source.text) requireSameProgram(source.path, parsed, text);
    return { text };
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    return { errors: [error.diagnostic] };
  }
}
