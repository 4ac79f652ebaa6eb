/** The signal list. A long one is shown a page at a time, under a strip that maps all of it. */
import { counted } from "../../../src/support/diagnostics/wording.js";
import { tally, type Change } from "../changes.js";
import { signalGraph } from "../signal-graph.js";
import { byId, colour, element, formatCount, freshContext, span } from "./dom.js";
import { drawGraph } from "./graph-drawing.js";
import type { Actions, Panel, View } from "./view.js";

const PAGE_SIGNALS = 24;
/** Later ones are drawn over earlier ones, where many signals share a pixel. */
const CHANGES: readonly Change[] = ["updated", "appeared", "died"];

function describeChanges({ scene, signals }: View): HTMLElement[] {
  const counts = tally(signals);
  const made =
    (scene.frame.counters.signalsCreated ?? 0) - (scene.before.counters.signalsCreated ?? 0);
  const parts = CHANGES.filter((change) => counts[change] > 0).map((change) =>
    span(`tag ${change}`, `${formatCount(counts[change])} ${change}`),
  );
  const passing = made - counts.appeared;
  if (passing > 0) parts.push(span("muted", `${formatCount(passing)} came and went`));
  return [span("muted", `${formatCount(scene.frame.signals.length)} in heap order`), ...parts];
}

/** Scrolls to the first of these rows, unless one of them is in sight already. */
function reveal(selector: string): void {
  const viewport = byId("graph");
  const { top, bottom, height } = viewport.getBoundingClientRect();
  const boxes = Array.from(viewport.querySelectorAll(selector), (row) =>
    row.getBoundingClientRect(),
  );
  if (boxes.length === 0 || boxes.some((box) => box.top >= top && box.bottom <= bottom)) return;
  viewport.scrollTop += boxes[0].top - top - height / 3;
}

export class GraphPanel implements Panel {
  private readonly strip = byId<HTMLCanvasElement>("strip");
  private readonly actions: Actions;
  private view: View | undefined;
  private page = 0;

  constructor(actions: Actions) {
    this.actions = actions;
    byId("page-back").addEventListener("click", () => this.turn(-1));
    byId("page-on").addEventListener("click", () => this.turn(1));
    this.strip.addEventListener("click", ({ offsetX }) => {
      const row = (offsetX / this.strip.clientWidth) * (this.view?.signals.length ?? 0);
      this.turn(Math.floor(row / PAGE_SIGNALS) - this.page);
    });
  }

  turn(pages: number): void {
    this.page += pages;
    if (this.view !== undefined) this.render(this.view);
  }

  show(view: View, last: View | undefined): void {
    this.view = view;
    const selectedRow = view.signals.findIndex(({ signal }) => signal.cell === view.selected);
    const isNewlySelected = selectedRow >= 0 && view.selected !== last?.selected;
    if (isNewlySelected) this.page = Math.floor(selectedRow / PAGE_SIGNALS);
    else if (selectedRow < 0 && view.scene !== last?.scene) this.followChanges(view);
    byId("signal-changes").replaceChildren(...describeChanges(view));
    this.render(view);
    if (isNewlySelected) reveal(".signal-row.selected");
    else if (selectedRow < 0 && view.scene !== last?.scene) {
      reveal(".signal-row.signal:not(.steady)");
    }
  }

  /** Leaves a page on which nothing happened for the first on which something did. */
  private followChanges({ signals }: View): void {
    const start = this.page * PAGE_SIGNALS;
    const shown = signals.slice(start, start + PAGE_SIGNALS);
    if (shown.some(({ change }) => change !== "steady")) return;
    const first = signals.findIndex(({ change }) => change !== "steady");
    if (first >= 0) this.page = Math.floor(first / PAGE_SIGNALS);
  }

  private render(view: View): void {
    const { scene, signals } = view;
    const pages = Math.ceil(signals.length / PAGE_SIGNALS);
    this.page = Math.max(0, Math.min(this.page, pages - 1));
    const start = this.page * PAGE_SIGNALS;
    const end = Math.min(start + PAGE_SIGNALS, signals.length);
    const graph = signalGraph(scene, signals, start, end);
    const notes = [
      signals.length === 0 ? "There are no signals." : "",
      graph.omittedLinks > 0 ? `Not drawn: ${counted(graph.omittedLinks, "more link")}.` : "",
    ];
    const note = element("p", "empty", ...notes);
    const drawing = drawGraph(graph, view, this.actions);
    drawing.hidden = signals.length === 0;
    byId("graph").replaceChildren(drawing, note);

    byId("pager").hidden = pages <= 1;
    byId("page-range").textContent = `${formatCount(start + 1)}–${formatCount(end)}`;
    if (pages > 1) this.drawStrip(view, start, end);
  }

  private drawStrip({ signals }: View, start: number, end: number): void {
    const context = freshContext(this.strip);
    const { clientWidth, clientHeight } = this.strip;
    const width = clientWidth / signals.length;
    for (const wanted of CHANGES) {
      context.fillStyle = colour(`${wanted}-line`);
      signals.forEach(({ change }, row) => {
        if (change === wanted) {
          context.fillRect(row * width, 3, Math.max(width, 1.5), clientHeight - 6);
        }
      });
    }
    context.strokeStyle = colour("accent");
    context.lineWidth = 2;
    context.strokeRect(
      start * width + 1,
      1,
      Math.max(2, (end - start) * width - 2),
      clientHeight - 2,
    );
  }
}
