/** Inlay hints need the program compiled, so a thread of this same command does that. */
import { once } from "node:events";
import { parentPort, Worker } from "node:worker_threads";
import type { Annotation } from "../../explain/index.js";
import type { Host } from "../host.js";
import type { SourceFile } from "../../../src/support/source.js";
import { describeError, EXIT_STATUS } from "../../host/failure.js";
import { driverFor, type ServerOptions } from "./files.js";

const STACK_MEBIBYTES = 16;

type Reply = { readonly annotations: Annotation[] } | { readonly fault: string };

/** The thread starts at the first request, and again after it has died. It takes one at a time. */
export function createExplainer(): Host["explain"] {
  let worker: Worker | undefined;
  const start = (): Worker => {
    const [, command, ...argv] = process.argv;
    const started = new Worker(command, { argv, resourceLimits: { stackSizeMb: STACK_MEBIBYTES } });
    // As an error, its end also fails the request that waits for it.
    started.on("exit", () => started.emit("error", new Error("the compiler's thread ended")));
    return started.on("error", () => {
      if (worker === started) worker = undefined;
    });
  };
  return async (files) => {
    worker ??= start();
    worker.postMessage(files);
    const [reply] = (await once(worker, "message")) as [Reply];
    if ("fault" in reply) throw new Error(reply.fault);
    return reply.annotations;
  };
}

/** The thread's side. Its listener keeps it alive. */
export async function serveExplanations(options: ServerOptions): Promise<number> {
  const { explainSources } = await import("../explain.js");
  const driver = driverFor(options);
  const replyTo = (files: readonly SourceFile[]): Reply => {
    try {
      return { annotations: explainSources(files, driver) };
    } catch (error) {
      return { fault: describeError(error) };
    }
  };
  parentPort?.on("message", (files: SourceFile[]) => parentPort?.postMessage(replyTo(files)));
  return EXIT_STATUS.success;
}
