/** A list of any length that holds elements only for the rows in sight. */
import { element } from "./dom.js";

const ROW_HEIGHT = 20;
const SPARE_ROWS = 4;
/** Browsers cap an element's height, so a longer list scrolls by more than a row for each row. */
const MAX_HEIGHT = 10_000_000;

export class VirtualList {
  private readonly viewport: HTMLElement;
  private readonly rows = element("div", "rows");
  private readonly extent = element("div", "extent", this.rows);
  private length = 0;
  private renderRow: ((index: number) => HTMLElement) | undefined;

  constructor(viewport: HTMLElement) {
    this.viewport = viewport;
    viewport.append(this.extent);
    viewport.addEventListener("scroll", () => this.render());
    new ResizeObserver(() => this.render()).observe(viewport);
  }

  show(length: number, renderRow: (index: number) => HTMLElement): void {
    this.length = length;
    this.renderRow = renderRow;
    this.extent.style.height = `${Math.min(length * ROW_HEIGHT, MAX_HEIGHT)}px`;
    this.render();
  }

  /** Scrolls to the first of these rows, unless one of them is in sight already. */
  reveal(indices: readonly number[]): void {
    const { scrollTop, clientHeight } = this.viewport;
    const top = scrollTop * this.speed();
    const isInSight = (index: number): boolean =>
      index * ROW_HEIGHT >= top && (index + 1) * ROW_HEIGHT <= top + clientHeight;
    if (indices.length === 0 || indices.some(isInSight)) return;
    const rowsAbove = Math.floor(clientHeight / ROW_HEIGHT / 4);
    this.viewport.scrollTop = ((indices[0] - rowsAbove) * ROW_HEIGHT) / this.speed();
    this.render();
  }

  private speed(): number {
    const { clientHeight } = this.viewport;
    return Math.max(1, (this.length * ROW_HEIGHT - clientHeight) / (MAX_HEIGHT - clientHeight));
  }

  private render(): void {
    const { renderRow, viewport } = this;
    if (renderRow === undefined) return;
    const top = viewport.scrollTop * this.speed();
    const first = Math.max(0, Math.floor(top / ROW_HEIGHT) - SPARE_ROWS);
    const end = Math.ceil((top + viewport.clientHeight) / ROW_HEIGHT) + SPARE_ROWS;
    const length = Math.min(end, this.length) - first;
    this.rows.style.top = `${viewport.scrollTop - top + first * ROW_HEIGHT}px`;
    this.rows.replaceChildren(...Array.from({ length }, (_, offset) => renderRow(first + offset)));
  }
}
