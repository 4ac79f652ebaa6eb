/** Source and IR side by side. Both mark what ran in the step, and each leads to the other. */
import type { Place } from "../../../src/support/diagnostics/diagnostic.js";
import { visible } from "../describe.js";
import { findCell } from "../frame.js";
import type { Listing } from "../recording.js";
import { byId, classes, element, span } from "./dom.js";
import { irPieces, renderPieces, sourcePieces, type Piece } from "./highlight.js";
import type { Panel, View } from "./view.js";
import { VirtualList } from "./virtual-list.js";

const MAX_LINE_PIECES = 1000;

function codeRow(number: number, pieces: readonly Piece[], className: string): HTMLElement {
  const code = renderPieces(pieces.slice(0, MAX_LINE_PIECES));
  if (pieces.length > MAX_LINE_PIECES) code.push("…");
  return element("div", `code-row ${className}`, span("number", String(number)), ...code);
}

export class CodePanel implements Panel {
  private readonly sourceList = new VirtualList(byId("source"));
  private readonly irList = new VirtualList(byId("ir"));
  private readonly chooser = byId<HTMLSelectElement>("file");
  private readonly listing: Listing;
  private readonly pieces: Piece[][][] = [];
  private ran: readonly number[] = [];
  private chosen: Place | undefined;

  constructor(listing: Listing) {
    this.listing = listing;
    this.chooser.append(...listing.sources.map(({ path }) => new Option(visible(path))));
    this.chooser.addEventListener("change", () => {
      this.render();
      this.revealRan();
    });
  }

  show({ scene, selected }: View, last: View | undefined): void {
    this.ran = scene.frame.ran;
    this.render();
    const cell = findCell(scene.frame, selected) ?? findCell(scene.before, selected);
    const place = cell && this.listing.ir[cell.site]?.place;
    if (place && selected !== last?.selected) {
      this.showPlace(place);
      this.irList.reveal([cell.site]);
    } else if (scene !== last?.scene) {
      this.irList.reveal(this.ran);
      this.revealRan();
    }
  }

  showPlace(place: Place): void {
    const file = this.listing.sources.findIndex(({ path }) => path === place.file);
    if (file < 0) return;
    this.chosen = place;
    this.chooser.selectedIndex = file;
    this.render();
    this.sourceList.reveal([place.line - 1]);
    const lines = [...this.listing.ir.keys()].filter((line) => this.isChosenIr(line));
    const ran = new Set(this.ran);
    const linesThatRan = lines.filter((line) => ran.has(line));
    this.irList.reveal(linesThatRan.length > 0 ? linesThatRan : lines);
  }

  private isChosen(place: Place | undefined): boolean {
    return (
      place !== undefined && place.file === this.chosen?.file && place.line === this.chosen.line
    );
  }

  private isChosenIr(line: number): boolean {
    return this.isChosen(this.listing.ir[line].place);
  }

  /** The indices of the shown file's lines that ran. */
  private sourceRan(): number[] {
    const { path } = this.listing.sources[this.chooser.selectedIndex];
    return this.ran.flatMap((line) => {
      const { place } = this.listing.ir[line];
      return place?.file === path ? [place.line - 1] : [];
    });
  }

  private revealRan(): void {
    this.sourceList.reveal(this.sourceRan());
  }

  private render(): void {
    const { sources, ir } = this.listing;
    const { path, text } = sources[this.chooser.selectedIndex];
    const lines = (this.pieces[this.chooser.selectedIndex] ??= sourcePieces(text));
    const sourceRan = new Set(this.sourceRan());
    this.sourceList.show(lines.length, (index) => {
      const place = { file: path, line: index + 1, column: 1 };
      const flags = { ran: sourceRan.has(index), selected: this.isChosen(place) };
      return this.leadingTo(place, codeRow(index + 1, lines[index], classes(flags)));
    });
    const irRan = new Set(this.ran);
    this.irList.show(ir.length, (index) => {
      const flags = { ran: irRan.has(index), selected: this.isChosenIr(index) };
      const row = codeRow(index + 1, irPieces(ir[index].text), classes(flags));
      return this.leadingTo(ir[index].place, row);
    });
  }

  private leadingTo(place: Place | undefined, row: HTMLElement): HTMLElement {
    row.addEventListener("click", () => {
      // Drawing the rows again would undo a selection of text.
      if (place !== undefined && getSelection()?.isCollapsed !== false) this.showPlace(place);
    });
    return row;
  }
}
