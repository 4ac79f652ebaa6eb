/** A child process that a test talks to. Tests wait for its output, never for a time. */
import { spawn, type ChildProcessWithoutNullStreams } from "node:child_process";
import { EventEmitter, once } from "node:events";
import type { Readable } from "node:stream";
import { onTestFinished } from "vitest";

/** Text is bytes, one in each character. */
export interface Ending {
  readonly status: number | NodeJS.Signals | null;
  readonly stdout: string;
  readonly stderr: string;
}

/** All that a stream has given so far. */
export class Transcript {
  text = "";
  private isClosed = false;
  private readonly changes = new EventEmitter();

  constructor(stream: Readable) {
    stream.on("data", (chunk: Buffer) => {
      this.text += chunk.toString("latin1");
      this.changes.emit("change");
    });
    stream.on("close", () => {
      this.isClosed = true;
      this.changes.emit("change");
    });
  }

  /** Fails if the stream closes first. */
  async until(wanted: string | RegExp): Promise<void> {
    while (typeof wanted === "string" ? !this.text.includes(wanted) : !wanted.test(this.text)) {
      if (this.isClosed) {
        throw new Error(`no ${wanted} in ${JSON.stringify(this.text.slice(-500))}`);
      }
      await once(this.changes, "change");
    }
  }
}

export class Process {
  readonly child: ChildProcessWithoutNullStreams;
  readonly stdout: Transcript;
  readonly stderr: Transcript;
  readonly ended: Promise<Ending>;

  constructor([file, ...args]: readonly string[], env: NodeJS.ProcessEnv = {}) {
    const child = spawn(file, args, { env: { ...process.env, ...env } });
    this.child = child;
    this.stdout = new Transcript(child.stdout);
    this.stderr = new Transcript(child.stderr);
    // A program may end without reading all of its input.
    child.stdin.on("error", () => undefined);
    this.ended = once(child, "close").then(() => ({
      status: child.exitCode ?? child.signalCode,
      stdout: this.stdout.text,
      stderr: this.stderr.text,
    }));
    onTestFinished(() => void child.kill("SIGKILL"));
  }

  send(bytes: string): void {
    this.child.stdin.write(bytes, "latin1");
  }

  /** Sends the bytes, and waits until the output holds the reply. */
  async exchange(bytes: string, reply: string | RegExp): Promise<void> {
    this.send(bytes);
    await this.stdout.until(reply);
  }

  /** Sends the last input, and waits for the end. */
  finish(bytes = ""): Promise<Ending> {
    this.child.stdin.end(bytes, "latin1");
    return this.ended;
  }

  kill(signal: NodeJS.Signals): Promise<Ending> {
    this.child.kill(signal);
    return this.ended;
  }
}

export function shellWords(command: readonly string[]): string {
  return command.map((word) => `'${word.replaceAll("'", "'\\''")}'`).join(" ");
}
