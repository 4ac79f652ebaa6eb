/** The source with its annotations, each under the place that it is about. */
import { excerpt, printable } from "../../src/support/diagnostics/render.js";
import type { SourceFile } from "../../src/support/source.js";
import type { Annotation } from "./annotation.js";

export type Note = Omit<Annotation, "kind">;

export function annotateSource({ path, text }: SourceFile, annotations: readonly Note[]): string[] {
  const own = annotations
    .filter(({ span }) => span.file === path)
    .sort((one, other) => one.span.start - other.span.start);
  const sourceLines = text.trimEnd().split("\n");
  const width = String(sourceLines.length).length;
  const listing = [printable(path)];
  let next = 0;
  sourceLines.forEach((sourceLine, index) => {
    const number = String(index + 1);
    const padding = " ".repeat(width - number.length);
    if (own.at(next)?.span.line !== index + 1) {
      listing.push(`${padding}  ${number} | ${printable(sourceLine)}`.trimEnd());
    }
    // A very long line is shown in pieces, one around each place.
    for (let shown = ""; own.at(next)?.span.line === index + 1; next++) {
      const { span, label, detail } = own[next];
      const [piece, underline] = excerpt(text, { ...span, end: span.start });
      if (piece !== shown) listing.push(padding + piece);
      shown = piece;
      listing.push(`${padding}${underline} ${label}: ${detail}`);
    }
  });
  return listing;
}
