/** The heap viewer, on a replay of the latest run's events. */
import { byId } from "../../view/page/dom.js";
import type { Draft, Replay } from "../protocol.js";
import { showVerdict } from "./verdict.js";
import { failureOf, type Remote, type Spawn } from "./workers.js";

export class Heap {
  private recorder?: Remote;
  private asked?: string;
  /** The viewer measures itself as it starts, so it is loaded only while it can be seen. */
  private unseenPage?: string;
  private readonly frame = byId<HTMLIFrameElement>("viewer");

  constructor(private readonly spawn: Spawn) {}

  async replay(draft: Draft, recording: string): Promise<void> {
    const asked = JSON.stringify([draft, recording]);
    if (asked === this.asked) return this.reveal();
    this.asked = asked;
    this.recorder?.terminate();
    this.recorder = this.spawn();
    this.report({ text: "Replaying…" });
    const replay: Replay = await this.recorder.call("replay", draft, recording).catch(failureOf);
    this.recorder.terminate();
    this.report(replay.page ? replay : { text: "The program has errors, so it cannot run." });
    this.unseenPage = replay.page ?? "";
    this.reveal();
  }

  private report(verdict: { text: string; isFailure?: boolean }): void {
    for (const id of ["heap-verdict", "ir-heap-verdict"]) showVerdict(id, verdict);
  }

  private reveal(): void {
    if (this.unseenPage === undefined || byId("heap-panel").hidden) return;
    // A new frame adds no entry to the browser's history, as loading into the old one would.
    this.frame.remove();
    this.frame.srcdoc = this.unseenPage;
    byId("heap-panel").append(this.frame);
    this.unseenPage = undefined;
  }
}
