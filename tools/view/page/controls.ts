/** The buttons and keys, and the address, which names the moment so that it can be shared. */
import { visible } from "../describe.js";
import type { Moment, Recording } from "../recording.js";
import { byId, element } from "./dom.js";
import type { GraphPanel } from "./graph-panel.js";
import type { Player } from "./player.js";
import { RUN_LETTERS, type Panel, type View } from "./view.js";

const PLAY_INTERVAL_MS = 400;
/** Browsers refuse a page that changes its address too often. */
const ADDRESS_DELAY_MS = 250;

export class Controls implements Panel {
  private readonly recording: Recording;
  private readonly player: Player;
  private readonly sides: HTMLElement[];
  private playTimer: number | undefined;
  private addressTimer: number | undefined;

  constructor(recording: Recording, player: Player, graph: GraphPanel) {
    this.recording = recording;
    this.player = player;
    this.sides = this.addSides();
    const keys = this.keyActions(graph);
    for (const button of document.querySelectorAll<HTMLElement>("[data-key]")) {
      button.addEventListener("click", () => keys.get(button.dataset.key ?? "")?.(1));
    }
    document.addEventListener("keydown", (event) => {
      const action = keys.get(event.key);
      if (action === undefined || belongsElsewhere(event)) return;
      event.preventDefault();
      action(event.shiftKey ? 10 : 1);
    });
    const stepField = byId<HTMLInputElement>("go-to");
    stepField.addEventListener("change", () => {
      if (stepField.value !== "") this.goToStep(stepField.valueAsNumber);
      stepField.value = "";
      stepField.blur();
    });
    addEventListener("hashchange", () => this.followAddress());
  }

  /** Opens at the moment in the address, or else at the difference, or else at the start. */
  open(): void {
    if (this.followAddress()) return;
    if (this.recording.difference) this.goToDifference();
    else this.player.goTo(0);
  }

  show({ scene }: View, last: View | undefined): void {
    this.sides.forEach((button, side) => {
      button.ariaPressed = String(this.recording.runs[side] === scene.run);
    });
    if (last === undefined) return;
    clearTimeout(this.addressTimer);
    const writeAddress = (): void => history.replaceState(null, "", `#${scene.index}`);
    this.addressTimer = setTimeout(writeAddress, ADDRESS_DELAY_MS);
  }

  private addSides(): HTMLElement[] {
    const { runs } = this.recording;
    const names = runs.map(({ name }) => visible(name));
    document.title = `${names.join(" and ")} – Rizzo`;
    if (runs.length === 1) {
      byId("runs").textContent = names[0];
      return [];
    }
    return names.map((name, side) => {
      const button = element("button", "", element("b", "", RUN_LETTERS[side]), ` ${name}`);
      button.addEventListener("click", () => this.player.showSide(side));
      byId("runs").append(button);
      return button;
    });
  }

  private keyActions(graph: GraphPanel): Map<string, (stride: number) => void> {
    const { player } = this;
    const prints = ({ output, sent }: Moment): boolean => output !== "" || sent.length > 0;
    const actions: Record<string, (stride: number) => void> = {
      ArrowLeft: (stride) => player.goTo(player.index - stride),
      ArrowRight: (stride) => player.goTo(player.index + stride),
      PageUp: () => player.goTo(player.index - 100),
      PageDown: () => player.goTo(player.index + 100),
      Home: () => player.goTo(0),
      End: () => player.goTo(player.lastIndex),
      " ": () => this.togglePlay(),
      o: () => this.seek(1, prints),
      O: () => this.seek(-1, prints),
      g: () => byId("go-to").focus(),
      "[": () => graph.turn(-1),
      "]": () => graph.turn(1),
      c: () => byId("changed-only").click(),
      d: () => this.goToDifference(),
      t: () => player.showSide(player.side + 1),
      Escape: () => player.selectCell(undefined),
      "?": () => byId<HTMLDialogElement>("help").showModal(),
    };
    return new Map(Object.entries(actions));
  }

  private followAddress(): boolean {
    const isMoment = /^#\d+$/.test(location.hash);
    if (isMoment) this.player.goTo(Number(location.hash.slice(1)));
    return isMoment;
  }

  private goToStep(step: number): void {
    const index = this.player.reader.run.moments.findIndex((moment) => moment.step >= step);
    this.player.goTo(index < 0 ? this.player.lastIndex : index);
  }

  private goToDifference(): void {
    const { difference } = this.recording;
    if (difference === undefined) return;
    this.player.goTo(difference.moment);
    this.player.selectCell(difference.cell);
  }

  private seek(direction: 1 | -1, isWanted: (moment: Moment) => boolean): void {
    const { moments } = this.player.reader.run;
    const first = this.player.index + direction;
    for (let index = first; index >= 0 && index < moments.length; index += direction) {
      if (isWanted(moments[index])) return this.player.goTo(index);
    }
  }

  private togglePlay(): void {
    const { player } = this;
    if (this.playTimer === undefined) {
      if (player.index === player.lastIndex) player.goTo(0);
      this.playTimer = setInterval(() => {
        player.goTo(player.index + 1);
        if (player.index === player.lastIndex) this.togglePlay();
      }, PLAY_INTERVAL_MS);
    } else {
      clearInterval(this.playTimer);
      this.playTimer = undefined;
    }
    byId("play").textContent = this.playTimer === undefined ? "Play" : "Pause";
  }
}

/** The browser's shortcuts, and keys that the focused control needs for itself. */
function belongsElsewhere({ ctrlKey, metaKey, altKey, key, target }: KeyboardEvent): boolean {
  if (ctrlKey || metaKey || altKey || byId<HTMLDialogElement>("help").open) return true;
  if (!(target instanceof Element)) return false;
  return target.matches(key === " " ? "select, [type=checkbox]" : "select, [type=number]");
}
