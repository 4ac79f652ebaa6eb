/** The cells with their counts, and who holds the selected one. */
import { tally, type CellRow } from "../changes.js";
import { describeScalar, describeSort, quote, visible } from "../describe.js";
import { findCell, isText, referenceField, referenceIn, type FrameCell } from "../frame.js";
import type { Listing } from "../recording.js";
import { byId, classes, clippedSpan, element, formatCount, link, span, type Child } from "./dom.js";
import { rivalOf, type Actions, type Panel, type View } from "./view.js";
import { VirtualList } from "./virtual-list.js";

const MAX_ROW_FIELDS = 16;
const MAX_DETAIL_FIELDS = 500;
const MAX_HOLDERS = 20;
const WORDS = { steady: "", updated: "changed", appeared: "new", died: "freed" } as const;

function separated(items: readonly Child[], total: number): Child[] {
  const all =
    total > items.length ? [...items, `… ${formatCount(total - items.length)} more`] : items;
  return all.flatMap((item, index) => (index === 0 ? [item] : [", ", item]));
}

export class CellsPanel implements Panel {
  private readonly list = new VirtualList(byId("cells"));
  private readonly changedOnly = byId<HTMLInputElement>("changed-only");
  private readonly listing: Listing | undefined;
  private readonly actions: Actions;
  private view: View | undefined;

  constructor(listing: Listing | undefined, actions: Actions) {
    this.listing = listing;
    this.actions = actions;
    this.changedOnly.addEventListener("change", () => this.view && this.show(this.view, undefined));
  }

  show(view: View, last: View | undefined): void {
    this.view = view;
    const { cells, selected, scene } = view;
    const isChanged = ({ change }: CellRow): boolean => change !== "steady";
    const isSelected = ({ cell }: CellRow): boolean => cell.id === selected;
    const rows = this.changedOnly.checked
      ? cells.filter((row) => isChanged(row) || isSelected(row) || rivalOf(view, row.cell.id))
      : cells;
    this.list.show(rows.length, (index) => this.renderRow(view, rows[index]));
    if (scene !== last?.scene || selected !== last.selected) {
      const isWanted = rows.some(isSelected) ? isSelected : isChanged;
      this.list.reveal([...rows.keys()].filter((index) => isWanted(rows[index])));
    }

    const counts = tally(cells);
    const tags = (["updated", "appeared", "died"] as const)
      .filter((change) => counts[change] > 0)
      .map((change) => span(`tag ${change}`, `${formatCount(counts[change])} ${WORDS[change]}`));
    const waiting = scene.frame.freeList.length;
    const live = span("muted", `${formatCount(scene.frame.cells.length - waiting)} live`);
    if (waiting > 0) live.append(`, ${formatCount(waiting)} on the free list`);
    byId("cell-changes").replaceChildren(live, ...tags);
    byId("cell-detail").replaceChildren(...this.detail(view));
  }

  private cellLink(id: number): HTMLElement {
    return link(`#${id}`, () => this.actions.selectCell(id));
  }

  private contents({ scene }: View, cell: FrameCell, limit: number, old?: FrameCell): Child[] {
    const sort = scene.run.sorts[cell.sort];
    const fields = cell.fields.slice(0, limit).map((field, index) => {
      const id = referenceIn(field);
      const label = sort.labels?.at(index);
      const isNew = old !== undefined && old.fields[index] !== field;
      return span(
        isNew ? "new-field" : "",
        label === undefined ? "" : `${label} = `,
        id === undefined ? describeScalar(field) : this.cellLink(id),
      );
    });
    const parts: Child[] = [span("sort", visible(describeSort(sort)))];
    if (isText(sort.kind)) parts.push(` ${quote(cell.text)}`);
    const [open, close] = sort.labels ? [" { ", " }"] : [" (", ")"];
    if (fields.length > 0) parts.push(open, ...separated(fields, cell.fields.length), close);
    return parts;
  }

  private renderRow(view: View, { change, cell, old }: CellRow): HTMLElement {
    const selected = cell.id === view.selected;
    const differs = rivalOf(view, cell.id) !== undefined;
    const waiting = change !== "died" && cell.count === 0;
    const count = change === "died" ? 0 : cell.count;
    const earlier = change === "died" ? cell.count : (old?.count ?? count);
    const row = element(
      "div",
      `cell-row ${change} ${classes({ selected, differs, waiting })}`,
      span("id muted", `#${cell.id}`),
      span("count", span("muted", earlier === count ? "" : `${earlier}→`), String(count)),
      clippedSpan("value", ...this.contents(view, cell, MAX_ROW_FIELDS, old)),
      span("change", waiting ? "free list" : WORDS[change]),
    );
    row.addEventListener("click", () => this.actions.selectCell(selected ? undefined : cell.id));
    return row;
  }

  /** What no cell's field accounts for is held by a variable, a global, an output or the like. */
  private holders({ scene }: View, cell: FrameCell): Child[] {
    const turn = scene.frame.freeList.indexOf(cell.id) + 1;
    if (turn > 0) return [`number ${formatCount(turn)} on the free list, still holding its fields`];
    const reference = referenceField(cell.id);
    const ids = scene.frame.cells.flatMap(({ id, fields }) =>
      fields.filter((field) => field === reference).map(() => id),
    );
    const links = ids.slice(0, MAX_HOLDERS).map((id) => this.cellLink(id));
    const holders = separated(links, ids.length);
    const outside = cell.count - ids.length;
    if (outside < 0) holders.push(span("tag died", "more holders than its count"));
    if (outside > 0) holders.push(`${ids.length > 0 ? " and " : ""}${outside} outside the heap`);
    return [`count ${cell.count}: held by `, ...holders];
  }

  private detail(view: View): HTMLElement[] {
    const { scene, selected } = view;
    if (selected === undefined) {
      return [element("p", "muted hint", "Select a cell or a signal to see who holds it.")];
    }
    const live = findCell(scene.frame, selected);
    const cell = live ?? findCell(scene.before, selected);
    const contents = cell ? this.contents(view, cell, MAX_DETAIL_FIELDS) : [];
    const facts = live ? this.holders(view, live) : [cell ? "freed in this step" : "not live now"];
    const place = cell && this.listing?.ir[cell.site]?.place;
    if (place) {
      const text = `${visible(place.file)}:${place.line}`;
      facts.push(
        "; allocated at ",
        link(text, () => this.actions.showPlace(place)),
      );
    }
    const rival = rivalOf(view, selected);
    return [
      element("p", "", element("b", "", `#${selected} `), ...contents),
      element("p", "facts", ...facts),
      ...(rival === undefined ? [] : [element("p", "rival", `In the other trace: ${rival}`)]),
    ];
  }
}
