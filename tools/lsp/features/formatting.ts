import type { TextEdit } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { formatSource } from "../../format/index.js";
import type { OpenFile } from "../workspace.js";

/** The white space at an offset, which may be none. */
function spaceAt(text: string, offset: number): string {
  const space = /\s*/y;
  space.lastIndex = offset;
  return space.exec(text)?.[0] ?? "";
}

/**
 * One edit for each stretch of white space that changes, so that the editor's cursor and marks stay
 * with their text. Null for a file with syntax errors, which the editor shows already.
 */
export function formattingEdits(file: OpenFile): TextEdit[] | null {
  const formatted = formatSource(file);
  if ("errors" in formatted) return null;
  const document = TextDocument.create(file.uri, "rizzo", file.version, file.text);
  const edits: TextEdit[] = [];
  // Each round passes a stretch of white space and one character, which both texts share.
  for (let from = 0, to = 0; from <= file.text.length; from++, to++) {
    const [before, after] = [spaceAt(file.text, from), spaceAt(formatted.text, to)];
    // The editor's byte-order mark stays.
    const start = from === 0 && before.startsWith("\uFEFF") ? 1 : from;
    from += before.length;
    to += after.length;
    if (file.text.slice(start, from) === after) continue;
    const range = { start: document.positionAt(start), end: document.positionAt(from) };
    edits.push({ range, newText: after.replaceAll("\n", file.lineEnd) });
  }
  return edits;
}
