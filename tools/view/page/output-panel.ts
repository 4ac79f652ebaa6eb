/** All that the run printed and sent. What is still to come is dimmed. */
import { visible } from "../describe.js";
import type { Run } from "../recording.js";
import { byId, classes, element, span } from "./dom.js";
import type { Actions, Panel, View } from "./view.js";
import { VirtualList } from "./virtual-list.js";

interface OutputLine {
  readonly moment: number;
  readonly port: number | undefined;
  readonly text: string;
}

function outputLines({ moments }: Run): OutputLine[] {
  return moments.flatMap(({ output, sent }, moment) =>
    [{ port: undefined, text: output }, ...sent].flatMap(({ port, text }) => {
      const lines = text === "" ? [] : text.replace(/\n$/, "").split("\n");
      return lines.map((line) => ({ moment, port, text: line }));
    }),
  );
}

export class OutputPanel implements Panel {
  private readonly list = new VirtualList(byId("output"));
  private readonly actions: Actions;
  private lines: readonly OutputLine[] = [];

  constructor(actions: Actions) {
    this.actions = actions;
  }

  show({ scene }: View, last: View | undefined): void {
    if (scene === last?.scene) return;
    if (scene.run !== last?.scene.run) this.lines = outputLines(scene.run);
    const { lines } = this;
    this.list.show(lines.length, (index) => {
      const { moment, port, text } = lines[index];
      const row = element(
        "div",
        `code-row ${classes({ printed: moment === scene.index, future: moment > scene.index })}`,
        span("number", String(scene.run.moments[moment].step)),
        span("muted", port === undefined ? "" : `port ${port}: `),
        span("text", visible(text)),
      );
      row.addEventListener("click", () => this.actions.goTo(moment));
      return row;
    });
    this.list.reveal([
      Math.max(
        0,
        lines.findLastIndex(({ moment }) => moment <= scene.index),
      ),
    ]);
  }
}
