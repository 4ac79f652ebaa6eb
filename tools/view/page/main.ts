/** The page's start: unpack the recording, and wire the panels to a player. */
import type { PageData, Recording } from "../recording.js";
import { RunReader } from "../run-reader.js";
import { CellsPanel } from "./cells-panel.js";
import { CodePanel } from "./code-panel.js";
import { Controls } from "./controls.js";
import { byId, classes, element } from "./dom.js";
import { GraphPanel } from "./graph-panel.js";
import { OutputPanel } from "./output-panel.js";
import { Player } from "./player.js";
import { Summary } from "./summary.js";
import { Timeline } from "./timeline.js";
import type { Actions } from "./view.js";

async function expand(compressed: string): Promise<Uint8Array> {
  const bytes = Uint8Array.from(atob(compressed), (character) => character.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate-raw"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

async function start(): Promise<void> {
  const data = JSON.parse(byId("data").textContent) as PageData;
  const recording = JSON.parse(new TextDecoder().decode(await expand(data.recording))) as Recording;
  const { runs, listing } = recording;
  document.body.className = classes({
    "no-code": !listing,
    "from-trace": recording.isFromTraces,
    "one-run": runs.length === 1,
  });

  const player = new Player(runs.map((run, side) => new RunReader(run, data.chunks[side], expand)));
  const code = listing && new CodePanel(listing);
  const actions: Actions = {
    goTo: (moment) => player.goTo(moment),
    selectCell: (id) => player.selectCell(id),
    showPlace: (place) => code?.showPlace(place),
  };
  const graph = new GraphPanel(actions);
  const controls = new Controls(recording, player, graph);
  player.panels.push(
    new Summary(recording, actions),
    new Timeline(recording, actions),
    graph,
    new CellsPanel(listing, actions),
    new OutputPanel(actions),
    controls,
    ...(code ? [code] : []),
  );
  controls.open();
}

addEventListener("unhandledrejection", ({ reason }) => {
  byId("notices").append(element("p", "died", `This page cannot go on: ${String(reason)}`));
});
void start();
