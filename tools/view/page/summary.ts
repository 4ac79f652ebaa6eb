/** The heading of a moment: its event, what it cost, and any error or difference. */
import { formatRuntimeError } from "../../../src/trace/runtime-error.js";
import type { Counters } from "../../../src/trace/trace.js";
import { describeMoment, momentTitle, visible } from "../describe.js";
import type { FirstDifference, Recording } from "../recording.js";
import type { Scene } from "../run-reader.js";
import { byId, clippedSpan, element, formatCount, link, span } from "./dom.js";
import { RUN_LETTERS, type Actions, type Panel, type View } from "./view.js";

const ALWAYS_SHOWN: readonly (keyof Counters)[] = ["allocs", "reuses", "frees", "incs", "decs"];

function costsOf({ before, frame }: Scene): HTMLElement[] {
  return [...ALWAYS_SHOWN, "arrayCopies" as const].flatMap((name) => {
    const total = frame.counters[name] ?? 0;
    const amount = total - (before.counters[name] ?? 0);
    if (amount === 0 && !ALWAYS_SHOWN.includes(name)) return [];
    const cost = span(
      amount === 0 ? "none" : "",
      element("b", "", formatCount(amount)),
      ` ${name}`,
    );
    cost.title = `${formatCount(amount)} in this step, ${formatCount(total)} so far`;
    return [cost];
  });
}

export class Summary implements Panel {
  private readonly recording: Recording;
  private readonly actions: Actions;

  constructor(recording: Recording, actions: Actions) {
    this.recording = recording;
    this.actions = actions;
  }

  show({ scene }: View, last: View | undefined): void {
    const { run, moment } = scene;
    const steps = run.moments[run.moments.length - 1].step;
    byId("moment").textContent = momentTitle(moment);
    byId("steps").textContent = moment.at === "step" ? `of ${steps}` : "";
    byId("cause").replaceChildren(clippedSpan("", describeMoment(run, moment)));
    byId("costs").replaceChildren(...costsOf(scene));
    if (last?.scene.run === run) return;
    byId("notices").replaceChildren(...this.comparison(), ...this.ending(scene));
  }

  private comparison(): HTMLElement[] {
    const { runs, difference } = this.recording;
    if (runs.length < 2) return [];
    return [difference ? this.difference(difference) : element("p", "", "The traces agree.")];
  }

  private difference({ moment, subject, values, cell }: FirstDifference): HTMLElement {
    const { runs } = this.recording;
    const [where] = runs.flatMap((run) => run.moments.slice(moment, moment + 1));
    const jump = link(`First difference at ${momentTitle(where).toLowerCase()}`, () => {
      this.actions.goTo(moment);
      this.actions.selectCell(cell);
    });
    const sides = values.map((value, index) =>
      span("side", element("b", "", RUN_LETTERS[index]), element("code", "", visible(value))),
    );
    const notice = element("p", "differs", jump, span("", visible(subject)), ...sides);
    notice.id = "difference";
    return notice;
  }

  private ending({ run }: Scene): HTMLElement[] {
    const { ending, moments } = run;
    if (ending === undefined) return [element("p", "died", "This trace stops before the exit.")];
    const { error, isHeapStale } = ending;
    if (error === null && !isHeapStale) return [];
    const jump = link("At the exit", () => {
      this.actions.goTo(moments.length - 1);
      if (error) this.actions.showPlace(error.place);
    });
    const problem = error ? visible(formatRuntimeError(error)) : "cells are still live";
    const remark = isHeapStale ? "The heap shown there is the last one recorded." : "";
    return [element("p", "died", jump, element("code", "", problem), span("muted", remark))];
  }
}
