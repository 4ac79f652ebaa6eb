/** What a module writes, as text. The numbers are those of `runtime-c/platform/web/exports.c`. */

export type Writer = (text: string) => void;

/** A console takes whole lines. */
export function byLines(log: Writer): Writer {
  let unfinished = "";
  return (text) => {
    const lines = (unfinished + text).split("\n");
    unfinished = lines.pop()!;
    for (const line of lines) log(line);
  };
}

/** Joins the small pieces that one stream gets in a row. */
export class Streams {
  private readonly decoders;
  private stream = 0;
  private held = "";

  constructor(private readonly writers: readonly (Writer | undefined)[]) {
    this.decoders = writers.map(() => new TextDecoder("utf-8", { ignoreBOM: true }));
  }

  add(stream: number, bytes: Uint8Array): void {
    const text = this.decoders[stream].decode(bytes, { stream: true });
    if (stream !== this.stream) this.flush();
    this.stream = stream;
    this.held += text;
  }

  flush(): void {
    const text = this.held;
    this.held = "";
    if (text !== "") this.writers[this.stream]?.(text);
  }
}
