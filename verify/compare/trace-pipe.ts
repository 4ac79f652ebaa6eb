/** A pipe that a process opens by name, and that makes it wait while nobody reads. */
import { execa } from "execa";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { closeSync, constants, openSync } from "node:fs";
import { createServer, Socket } from "node:net";
import { join } from "node:path";
import { PassThrough, pipeline, type Readable } from "node:stream";

export interface TracePipe {
  readonly path: string;
  /** It ends when the writer has ended, even one that never opened the pipe. */
  readonly stream: Readable;
  /** For the writer to inherit. */
  readonly descriptor?: number;
  /** To be called as soon as the writer has been started. */
  follow(writerEnded: Promise<unknown>): void;
}

/** Node's own pipes are sockets, which a process cannot open by name. */
async function openFifo(path: string): Promise<TracePipe> {
  await execa("mkfifo", [path]);
  const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  const stream = new Socket({ fd, writable: false });
  // The writer holds a writing end from its start, so the trace ends exactly when it does.
  const descriptor = openSync(path, constants.O_WRONLY);
  return { path, stream, descriptor, follow: () => closeSync(descriptor) };
}

/** On Windows, a server's address opens like a file. */
export async function servePipe(path: string): Promise<TracePipe> {
  const stream = new PassThrough();
  const server = createServer((socket) => {
    server.close();
    pipeline(socket, stream, () => undefined);
  });
  await once(server.listen(path), "listening");
  const giveUp = (): void => {
    if (!server.listening) return;
    server.close();
    stream.end();
  };
  return { path, stream, follow: (writerEnded) => void writerEnded.then(giveUp) };
}

export function openTracePipe(folder: string): Promise<TracePipe> {
  return process.platform === "win32"
    ? servePipe(`\\\\.\\pipe\\rizzo-${randomUUID()}`)
    : openFifo(join(folder, "trace"));
}
