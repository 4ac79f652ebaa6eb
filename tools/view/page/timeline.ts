/** The plot of live cells over the whole run, with the scrubber laid over it. */
import { describeMoment, momentTitle } from "../describe.js";
import type { Moment, Recording, Run } from "../recording.js";
import { byId, colour, formatCount, freshContext } from "./dom.js";
import type { Actions, Panel, View } from "./view.js";

/** Half the width of the scrubber's thumb, whose centre stops that far from each end. */
const INSET = 6;
const TOP = 18;
const BOTTOM = 9;

export class Timeline implements Panel {
  private readonly canvas = byId<HTMLCanvasElement>("plot");
  private readonly scrubber = byId<HTMLInputElement>("scrubber");
  private readonly recording: Recording;
  private readonly last: number;
  private readonly peak: number;
  private run: Run;

  constructor(recording: Recording, actions: Actions) {
    const moments = recording.runs.flatMap((run) => run.moments);
    this.recording = recording;
    this.run = recording.runs[0];
    this.last = Math.max(...recording.runs.map((run) => run.moments.length)) - 1;
    this.peak = moments.reduce((peak, { liveCells }) => Math.max(peak, liveCells), 0);
    this.scrubber.max = String(this.last);
    this.scrubber.addEventListener("input", () => actions.goTo(this.scrubber.valueAsNumber));
    this.scrubber.addEventListener("pointermove", (event) => this.explain(event.offsetX));
    this.scrubber.addEventListener("pointerleave", () => (byId("pointed").textContent = ""));
    byId("peak").textContent = `live cells, up to ${formatCount(this.peak)}`;
    new ResizeObserver(() => this.draw()).observe(this.canvas);
  }

  show({ scene }: View): void {
    this.scrubber.value = String(scene.index);
    this.scrubber.ariaValueText = momentTitle(scene.moment);
    if (this.run === scene.run) return;
    this.run = scene.run;
    this.draw();
  }

  private xOf(index: number): number {
    return INSET + (index / Math.max(1, this.last)) * (this.canvas.clientWidth - 2 * INSET);
  }

  private explain(x: number): void {
    const index = Math.round(((x - INSET) / (this.canvas.clientWidth - 2 * INSET)) * this.last);
    const moment = this.run.moments.at(Math.max(0, index));
    if (moment === undefined) return;
    const { liveCells, liveSignals } = moment;
    const live = `${formatCount(liveCells)} cells, ${formatCount(liveSignals)} signals`;
    const cause = describeMoment(this.run, moment);
    byId("pointed").textContent = `${momentTitle(moment)}: ${live}; ${cause}`;
  }

  /** Every moment is on the path, so that no spike is lost however many share a pixel. */
  private curveOf(moments: readonly Moment[], height: (moment: Moment) => number): Path2D {
    const floor = this.canvas.clientHeight - BOTTOM;
    const scale = (floor - TOP) / Math.max(1, this.peak);
    const step = this.xOf(1) - INSET;
    const path = new Path2D();
    moments.forEach((moment, index) =>
      path.lineTo(INSET + index * step, floor - height(moment) * scale),
    );
    return path;
  }

  private draw(): void {
    const context = freshContext(this.canvas);
    const { moments } = this.run;
    const floor = this.canvas.clientHeight - BOTTOM;
    const stroke = (path: Path2D, name: string, dashes: number[] = []): void => {
      context.strokeStyle = colour(name);
      context.setLineDash(dashes);
      context.stroke(path);
    };
    const cells = this.curveOf(moments, ({ liveCells }) => liveCells);
    const area = new Path2D(cells);
    area.lineTo(this.xOf(moments.length - 1), floor);
    area.lineTo(INSET, floor);
    context.fillStyle = colour("accent-soft");
    context.fill(area);
    context.lineWidth = 1.5;
    context.lineJoin = "round";
    stroke(
      this.curveOf(moments, ({ liveSignals }) => liveSignals),
      "faint",
    );
    stroke(cells, "accent");

    context.fillStyle = colour("appeared");
    const step = this.xOf(1) - INSET;
    moments.forEach(({ output, sent }, index) => {
      if (output !== "" || sent.length > 0) {
        context.fillRect(INSET + index * step - 1.5, floor + 3, 3, 5);
      }
    });

    const { runs, difference } = this.recording;
    const other = runs.find((run) => run !== this.run);
    if (other) {
      stroke(
        this.curveOf(other.moments, ({ liveCells }) => liveCells),
        "differs",
        [4, 3],
      );
    }
    if (difference) {
      context.fillStyle = colour("differs");
      context.fillRect(this.xOf(difference.moment) - 1, TOP, 2, floor - TOP);
    }
  }
}
