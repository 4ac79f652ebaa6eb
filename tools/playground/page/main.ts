/** The page's start: unpack the files, and wire the panels together. */
import { byId } from "../../view/page/dom.js";
import { draftOf, fragmentOf } from "../link.js";
import { expand } from "../packing.js";
import { EXAMPLES_FOLDER, type Draft, type PackedFiles } from "../protocol.js";
import { Console } from "./console.js";
import { Heap } from "./heap.js";
import { Workbench } from "./workbench.js";
import { spawnerOf } from "./workers.js";

const FIRST_EXAMPLE = `${EXAMPLES_FOLDER}/echo.rizz`;

const packed = expand(byId("files").textContent.trim());
const files = JSON.parse(new TextDecoder().decode(packed)) as PackedFiles;
const spawn = spawnerOf(files);
const workbench = new Workbench(spawn());
const terminal = new Console(spawn);
const heap = new Heap(spawn);
const examples = byId<HTMLSelectElement>("examples");
const tabs = [...document.querySelectorAll<HTMLElement>("[data-panel]")];

function notify(text: string): void {
  byId("notice").textContent = text;
}

/** A replay is made only for someone who can see its result. */
function refreshHeap(): void {
  const { draft } = workbench;
  if (byId("heap-panel").hidden && draft.ir === undefined) return;
  void heap.replay(draft, terminal.recording);
}

function showPanel(id: string | undefined): void {
  for (const tab of tabs) {
    const { panel = "" } = tab.dataset;
    tab.ariaPressed = String(panel === id);
    byId(panel).hidden = panel !== id;
  }
  refreshHeap();
}

/** The address always holds the draft, so a reload loses nothing. Gives whether it fits. */
function saveInAddress(): boolean {
  const fragment = fragmentOf(workbench.draft);
  history.replaceState(null, "", fragment ?? "#");
  if (fragment === undefined) notify("This program is too large for a link.");
  return fragment !== undefined;
}

async function copyLink(): Promise<void> {
  if (!saveInAddress()) return;
  try {
    await navigator.clipboard.writeText(location.href);
    notify("The link is copied.");
  } catch {
    notify("Copy the link from the address bar.");
  }
}

function run(): void {
  notify("");
  terminal.run(workbench.draft);
}

function open(draft: Draft): void {
  workbench.open(draft);
  run();
}

function openAddress(): void {
  const draft = draftOf(location.hash);
  open(draft ?? { source: files[FIRST_EXAMPLE], level: 2 });
  if (draft === undefined && location.hash !== "") {
    notify("This link is damaged or cut short, so here is an example.");
  }
}

for (const path of Object.keys(files).filter((each) => each.startsWith(`${EXAMPLES_FOLDER}/`))) {
  examples.add(new Option(path.slice(EXAMPLES_FOLDER.length + 1), path));
}
examples.onchange = () => {
  open({ source: files[examples.value], level: workbench.draft.level });
  examples.selectedIndex = 0;
};
for (const tab of tabs) tab.onclick = () => showPanel(tab.dataset.panel);
byId("show-heap").onclick = () => showPanel("heap-panel");
byId("catch-up").onclick = refreshHeap;
byId("run").onclick = run;
byId("share").onclick = () => void copyLink();
terminal.onEnd = refreshHeap;
workbench.onChange = () => {
  saveInAddress();
  refreshHeap();
};
addEventListener("hashchange", openAddress);
addEventListener(
  "keydown",
  (event) => {
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    event.stopPropagation();
    run();
  },
  { capture: true },
);
openAddress();
