import { closeSync, openSync, writeFileSync } from "node:fs";
import type { CallResult, EventScript, ScriptEvent } from "../../src/events/events.js";
import { formatEvent, formatRecording } from "../../src/events/format.js";
import { accessing } from "../host/failure.js";

/** The file of `--record`. */
export class Recording {
  private readonly path: string;
  private readonly descriptor: number;
  private unwritten: string;

  constructor(path: string, start: Pick<EventScript, "seed" | "isWhole">) {
    this.path = path;
    this.descriptor = accessing("write", path, () => openSync(path, "w"));
    this.unwritten = formatRecording({ ...start, events: [] });
    this.flush();
  }

  readonly add = (event: ScriptEvent | CallResult): void => {
    this.unwritten += formatEvent(event);
  };

  flush(): void {
    const text = this.unwritten;
    this.unwritten = "";
    if (text !== "") accessing("write", this.path, () => writeFileSync(this.descriptor, text));
  }

  close(): void {
    try {
      this.flush();
    } finally {
      closeSync(this.descriptor);
    }
  }
}
