/** Colours for source, by the compiler's own lexer, and for the counting forms of the IR. */
import { lexer, STRING_TYPES } from "../../../grammar/lexer.js";
import { visible } from "../describe.js";
import { span, type Child } from "./dom.js";

export interface Piece {
  readonly type: string;
  readonly text: string;
}

const IR_STRING = /"(?:[^"\\]|\\.)*"/;
const IR_COUNTING = /(?<=^\s*|= )(?:inc|dec|free|release|reset|reuse|ctor|pap)(?= )/;
const IR_HEADING = /^fun \S+/;
/** Splitting at it gives plain text and then the three groups, over and over. */
const IR_PIECES = new RegExp(
  `(${IR_STRING.source})|(${IR_COUNTING.source})|(${IR_HEADING.source})`,
);

export function sourcePieces(text: string): Piece[][] {
  const lines: Piece[][] = [[]];
  for (const { type = "", text: token } of lexer.reset(text.replaceAll("\r\n", "\n"))) {
    token.split("\n").forEach((part, index) => {
      if (index > 0) lines.push([]);
      lines[lines.length - 1].push({
        type: STRING_TYPES.includes(type) ? "string" : type,
        text: part,
      });
    });
  }
  return lines;
}

export function irPieces(line: string): Piece[] {
  const types = ["", "string", "counting", "heading"];
  const parts: (string | undefined)[] = line.split(IR_PIECES);
  return parts.map((text = "", index) => ({ type: types[index % types.length], text }));
}

export function renderPieces(pieces: readonly Piece[]): Child[] {
  return pieces.map(({ type, text }) => span(`token-${type}`, visible(text)));
}
