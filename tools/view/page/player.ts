/** Holds where the reader is, and shows the panels each new view. */
import { cellRows, signalRows } from "../changes.js";
import type { RunReader } from "../run-reader.js";
import type { Panel, View } from "./view.js";

export class Player {
  readonly panels: Panel[] = [];
  /** What was asked for, which the view may not have reached yet. */
  index = 0;
  side = 0;
  private selected: number | undefined;

  private readonly readers: readonly RunReader[];
  private view: View | undefined;
  private isBusy = false;
  private isStale = false;

  constructor(readers: readonly RunReader[]) {
    this.readers = readers;
  }

  get reader(): RunReader {
    return this.readers[this.side];
  }

  get lastIndex(): number {
    return this.reader.run.moments.length - 1;
  }

  /** A moment that only the other run has switches to that run. */
  goTo(index: number): void {
    const longer = this.readers.findIndex(({ run }) => index < run.moments.length);
    if (index > this.lastIndex && longer >= 0) this.side = longer;
    this.index = Math.max(0, Math.min(index, this.lastIndex));
    void this.refresh();
  }

  showSide(side: number): void {
    this.side = side % this.readers.length;
    this.goTo(Math.min(this.index, this.lastIndex));
  }

  selectCell(id: number | undefined): void {
    this.selected = id;
    void this.refresh();
  }

  /** Requests that come while a chunk is inflated are merged, so scrubbing never falls behind. */
  private async refresh(): Promise<void> {
    this.isStale = true;
    if (this.isBusy) return;
    this.isBusy = true;
    try {
      while (this.isStale) {
        this.isStale = false;
        const view = await this.nextView();
        if (view === undefined) continue;
        for (const panel of this.panels) panel.show(view, this.view);
        this.view = view;
      }
    } finally {
      this.isBusy = false;
    }
  }

  private async nextView(): Promise<View | undefined> {
    const { view, reader, index } = this;
    if (view?.scene.run === reader.run && view.scene.index === index) {
      return { ...view, selected: this.selected };
    }
    const scene = await reader.sceneAt(index);
    if (scene === undefined) return undefined;
    const other = await this.readers.find((each) => each !== reader)?.sceneAt(index);
    const cells = cellRows(scene.before, scene.frame);
    const signals = signalRows(scene.before, scene.frame);
    return { scene, other, cells, signals, selected: this.selected };
  }
}
