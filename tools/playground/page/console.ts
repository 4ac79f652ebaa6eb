/** The console, and the live run behind it. */
import { byId } from "../../view/page/dom.js";
import type { Draft, Input, Progress } from "../protocol.js";
import { showVerdict } from "./verdict.js";
import { failureOf, type Remote, type Spawn } from "./workers.js";

const CONSOLE = "console";
/** Within so many pixels of the end, the screen follows new output. */
const FOLLOW_PIXELS = 24;

export class Console {
  /** The events of the latest run so far, as a script. */
  recording = "";
  onEnd?: () => void;

  private runner?: Remote;
  private takesKeys = false;
  private targets = "";
  private readonly screen = byId("screen");
  private readonly line = byId<HTMLInputElement>("line");
  private readonly target = byId<HTMLSelectElement>("target");
  private readonly endButton = byId<HTMLButtonElement>("end-input");
  private readonly stopButton = byId<HTMLButtonElement>("stop");

  constructor(private readonly spawn: Spawn) {
    this.stopButton.onclick = () => this.finish({ text: "Stopped." });
    this.endButton.onclick = () => this.send({ kind: "end" });
    this.screen.onkeydown = (event) => this.press(event);
    this.line.onkeydown = (event) => {
      if (event.key === "Enter" && !event.isComposing) this.sendLine();
      if (event.key !== "d" || !event.ctrlKey || this.line.value !== "") return;
      event.preventDefault();
      this.send({ kind: "end" });
    };
  }

  run(draft: Draft): void {
    this.runner?.terminate();
    this.recording = "";
    this.screen.textContent = "";
    this.offerInput({ takesLines: false, takesKeys: false, ports: [] });
    this.stopButton.disabled = false;
    showVerdict("status", { text: "Compiling…" });
    this.runner = this.spawn();
    this.runner.onProgress = (progress) => {
      this.show(progress);
      const subject = draft.ir === undefined ? "Running." : "Running the edited IR.";
      const advice = progress.takesKeys
        ? " Keys go to the program while the screen has focus."
        : "";
      showVerdict("status", { text: subject + advice });
    };
    void this.runner
      .call("run", draft)
      .catch(failureOf)
      .then((verdict) => this.finish(verdict));
  }

  private finish(verdict: { text: string; isFailure?: boolean }): void {
    this.runner?.terminate();
    this.runner = undefined;
    this.stopButton.disabled = true;
    this.offerInput({ takesLines: false, takesKeys: false, ports: [] });
    showVerdict("status", verdict);
    this.onEnd?.();
  }

  private show(progress: Progress): void {
    const { screen } = this;
    this.recording += progress.recorded;
    this.offerInput(progress);
    if (screen.textContent === progress.screen) return;
    const follows = screen.scrollHeight - screen.scrollTop - screen.clientHeight < FOLLOW_PIXELS;
    screen.textContent = progress.screen;
    if (follows) screen.scrollTop = screen.scrollHeight;
  }

  private offerInput(offer: Omit<Progress, "screen" | "recorded">): void {
    const { takesLines, takesKeys, ports } = offer;
    if (takesKeys && !this.takesKeys) this.screen.focus();
    this.takesKeys = takesKeys;
    this.endButton.disabled = !takesLines && !takesKeys;
    const options = ports.map((port) => new Option(`port ${port}`, String(port)));
    if (takesLines) options.push(new Option(CONSOLE, CONSOLE));
    this.line.disabled = options.length === 0;
    const targets = options.map(({ value }) => value).join();
    if (targets === this.targets) return;
    this.targets = targets;
    this.target.replaceChildren(...options);
    this.target.hidden = ports.length === 0;
  }

  private send(input: Input): void {
    void this.runner?.call("input", input);
  }

  private sendLine(): void {
    const port = this.target.value === CONSOLE ? undefined : Number(this.target.value);
    this.send({ kind: "line", text: this.line.value, port });
    this.line.value = "";
  }

  /** Shortcuts stay the browser's, and Shift-Tab leaves the screen. */
  private press(event: KeyboardEvent): void {
    const { key, ctrlKey, metaKey, shiftKey } = event;
    const isShortcut = (ctrlKey || metaKey) && !event.getModifierState("AltGraph");
    if (!this.takesKeys || isShortcut || /^F\d/.test(key) || (key === "Tab" && shiftKey)) return;
    event.preventDefault();
    this.send({ kind: "key", key });
  }
}
