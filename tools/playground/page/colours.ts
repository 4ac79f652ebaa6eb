/** The viewer's colours, in an editor. */
import { RangeSetBuilder, type Extension, type Text } from "@codemirror/state";
import { Decoration, ViewPlugin, type DecorationSet, type EditorView } from "@codemirror/view";
import { irPieces, sourcePieces, type Piece } from "../../view/page/highlight.js";

/** Gives the pieces of each line, by its number from 1. */
type Splitter = (doc: Text) => (line: number) => readonly Piece[];

const C_PIECES = new RegExp(
  [
    /("(?:[^"\\]|\\.)*")/,
    /(\/\*.*?\*\/|\/\/.*)/,
    /\b(rz_(?:inc|dec|free|token|alloc)\w*)/,
    /\b(static|const|void|if|else|switch|case|default|for|while|break|goto|return|struct)\b/,
  ]
    .map(({ source }) => source)
    .join("|"),
);

function cPieces(line: string): Piece[] {
  const types = ["", "string", "comment", "counting", "keyword"];
  const parts: (string | undefined)[] = line.split(C_PIECES);
  return parts.map((text = "", index) => ({ type: types[index % types.length], text }));
}

function marksOf({ state, viewport }: EditorView, piecesOf: ReturnType<Splitter>): DecorationSet {
  const marks = new RangeSetBuilder<Decoration>();
  const [first, last] = [viewport.from, viewport.to].map((at) => state.doc.lineAt(at).number);
  for (let line = first; line <= last; line++) {
    let { from } = state.doc.line(line);
    for (const { type, text } of piecesOf(line)) {
      const to = from + text.length;
      if (type && to > from) marks.add(from, to, Decoration.mark({ class: `token-${type}` }));
      from = to;
    }
  }
  return marks.finish();
}

function colouring(split: Splitter): Extension {
  return ViewPlugin.define(
    (view) => {
      let piecesOf = split(view.state.doc);
      return {
        marks: marksOf(view, piecesOf),
        update({ docChanged, viewportChanged, state }) {
          if (docChanged) piecesOf = split(state.doc);
          if (docChanged || viewportChanged) this.marks = marksOf(view, piecesOf);
        },
      };
    },
    { decorations: ({ marks }) => marks },
  );
}

export const sourceColours = colouring((doc) => {
  const lines = sourcePieces(doc.toString());
  return (line) => lines[line - 1] ?? [];
});
export const irColours = colouring((doc) => (line) => irPieces(doc.line(line).text));
export const cColours = colouring((doc) => (line) => cPieces(doc.line(line).text));
