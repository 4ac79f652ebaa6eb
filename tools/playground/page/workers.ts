/** The page's side of a worker. */
import { WORKER_NAME } from "../protocol.js";
import type { PackedFiles, Progress, Reply, Request, Services } from "../protocol.js";

interface Pending {
  resolve(result: unknown): void;
  reject(error: Error): void;
}

export class Remote {
  onProgress?: (progress: Progress) => void;
  private readonly pending = new Map<number, Pending>();
  private nextId = 0;

  constructor(private readonly worker: Worker) {
    worker.onmessage = ({ data }: MessageEvent<Reply>) => this.receive(data);
    worker.onerror = ({ message }) => {
      for (const { reject } of this.pending.values()) reject(new Error(message));
      this.pending.clear();
    };
  }

  call<Name extends keyof Services>(
    name: Name,
    ...args: Parameters<Services[Name]>
  ): Promise<Awaited<ReturnType<Services[Name]>>> {
    const request: Request = { id: this.nextId++, name, args };
    this.worker.postMessage(request);
    return new Promise((resolve, reject) => this.pending.set(request.id, { resolve, reject }));
  }

  /** Stops it whatever it is doing. A call that is under way is never answered. */
  terminate(): void {
    this.worker.onmessage = null;
    this.worker.terminate();
  }

  private receive(reply: Reply): void {
    if ("progress" in reply) return this.onProgress?.(reply.progress);
    const pending = this.pending.get(reply.id);
    this.pending.delete(reply.id);
    if ("failure" in reply) pending?.reject(new Error(reply.failure));
    else pending?.resolve(reply.result);
  }
}

export type Spawn = () => Remote;

/** The code comes from a blob, because a page opened from a file may load no other worker. */
export function spawnerOf(files: PackedFiles): Spawn {
  const { [`dist/${WORKER_NAME}`]: code, ...others } = files;
  const url = URL.createObjectURL(new Blob([code], { type: "text/javascript" }));
  return () => {
    const remote = new Remote(new Worker(url));
    void remote.call("install", others);
    return remote;
  };
}

export function failureOf(error: unknown): { text: string; isFailure: true } {
  return { text: error instanceof Error ? error.message : String(error), isFailure: true };
}
