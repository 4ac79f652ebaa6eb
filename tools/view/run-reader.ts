/** Finds the heap at any moment of a run, holding only one chunk open. */
import { ChunkReader } from "./chunk-stream.js";
import { readFrame } from "./frame-codec.js";
import { EMPTY_FRAME, type Frame } from "./frame.js";
import type { Moment, Run } from "./recording.js";

/** A moment of a run, with the heap then and at the moment before. */
export interface Scene {
  readonly run: Run;
  readonly index: number;
  readonly moment: Moment;
  readonly before: Frame;
  readonly frame: Frame;
}

export type Expand = (compressed: string) => Promise<Uint8Array>;

export class RunReader {
  readonly run: Run;
  private readonly chunks: readonly string[];
  private readonly expand: Expand;
  private open: { readonly chunk: number; readonly input: ChunkReader } | undefined;
  private index = Infinity;
  private before = EMPTY_FRAME;
  private frame = EMPTY_FRAME;

  constructor(run: Run, chunks: readonly string[], expand: Expand) {
    this.run = run;
    this.chunks = chunks;
    this.expand = expand;
  }

  /** Gives nothing past the end of the run. */
  async sceneAt(index: number): Promise<Scene | undefined> {
    const { run } = this;
    if (index >= run.moments.length) return undefined;
    const chunk = run.chunkStarts.findLastIndex((start) => start <= index);
    if (this.open?.chunk !== chunk) {
      this.open = { chunk, input: new ChunkReader(await this.expand(this.chunks[chunk])) };
      this.index = Infinity;
    }
    const { input } = this.open;
    if (this.index > index) {
      input.rewind();
      this.frame = readFrame(input, EMPTY_FRAME);
      this.index = run.chunkStarts[chunk] - 1;
    }
    for (; this.index < index; this.index++) {
      this.before = this.frame;
      this.frame = readFrame(input, this.before);
    }
    return { run, index, moment: run.moments[index], before: this.before, frame: this.frame };
  }
}
