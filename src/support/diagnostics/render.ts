/** A diagnostic as a terminal shows it: the place and sentence, the underlined line, the hint. */
import type { SourceFile } from "../source.js";
import { formatPlace, type Diagnostic, type Span } from "./diagnostic.js";
import { characterStart } from "./wording.js";

/** How much of a long line is shown on either side of the place. */
const CONTEXT = 100;

const WIDE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}]/u;

/** The text has no final line break. */
export function renderDiagnostic(diagnostic: Diagnostic, sources: readonly SourceFile[]): string {
  const { span, severity, message, hint } = diagnostic;
  const lines = [`${formatPlace(span)}: ${severity}: ${printable(message)}`];
  const source = sources.find((file) => file.path === span.file);
  if (source !== undefined && source.text !== "") lines.push(...excerpt(source.text, span));
  if (hint !== undefined) lines.push(`  hint: ${printable(hint)}`);
  return lines.join("\n");
}

export function excerpt(text: string, span: Span): string[] {
  const lineStart = span.start === 0 ? 0 : text.lastIndexOf("\n", span.start - 1) + 1;
  const lineBreak = text.indexOf("\n", span.start);
  const lineEnd = lineBreak < 0 ? text.length : lineBreak;
  const from = characterStart(text, Math.max(lineStart, span.start - CONTEXT));
  const to = characterStart(text, Math.min(lineEnd, span.start + CONTEXT));
  const before = (from > lineStart ? "…" : "") + printable(text.slice(from, span.start));
  const rest = printable(text.slice(span.start, to).trimEnd()) + (to < lineEnd ? "…" : "");
  const marked = printable(text.slice(span.start, Math.min(span.end, to)));
  const number = String(span.line);
  const underline = " ".repeat(widthOf(before)) + "^".repeat(Math.max(1, widthOf(marked)));
  return [`  ${number} | ${before}${rest}`, `  ${" ".repeat(number.length)} | ${underline}`];
}

/** Source text must not drive the terminal that shows it. */
export function printable(text: string): string {
  return text.replaceAll("\t", "    ").replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}]/gu, "\uFFFD");
}

function widthOf(text: string): number {
  let width = 0;
  for (const character of text) {
    if (!/[\p{Mn}\p{Cf}]/u.test(character)) width += WIDE.test(character) ? 2 : 1;
  }
  return width;
}
