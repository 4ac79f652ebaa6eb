/** Inlay hints and the limits of building need the program compiled, so a thread of this same command does that. */
import { once } from "node:events";
import { parentPort, Worker } from "node:worker_threads";
import type { Annotation } from "../../explain/index.js";
import type { ProgramTexts } from "../host.js";
import { overlaid } from "../modules.js";
import type { Diagnostic } from "../../../src/support/diagnostics/diagnostic.js";
import { describeError, EXIT_STATUS } from "../../host/failure.js";
import { driverFor, savedFiles, type ServerOptions } from "./files.js";

const STACK_MEBIBYTES = 16;

interface Results {
  readonly explain: Annotation[];
  readonly limits: Diagnostic[];
}

type Job = keyof Results;
type Request = { readonly job: Job; readonly program: ProgramTexts };
type Reply<Result> = { readonly result: Result } | { readonly fault: string };

/** The thread starts at the first request, and again after it has died. It takes one at a time. */
export function createCompilerThread<Kind extends Job>(
  job: Kind,
): (program: ProgramTexts) => Promise<Results[Kind]> {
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
  return async (program) => {
    worker ??= start();
    worker.postMessage({ job, program } satisfies Request);
    const [reply] = (await once(worker, "message")) as [Reply<Results[Kind]>];
    if ("fault" in reply) throw new Error(reply.fault);
    return reply.result;
  };
}

/** The thread's side. Its listener keeps it alive. */
export async function serveExplanations(options: ServerOptions): Promise<number> {
  const { explainSources, limitErrorsOf } = await import("../explain.js");
  const driver = driverFor(options);
  const replyTo = ({ job, program }: Request): Reply<Results[Job]> => {
    try {
      const modules = driver.finderIn(overlaid(savedFiles(), program.files));
      const checked = driver.checkDecoded(program.given, { needsEntry: true, modules });
      return { result: job === "explain" ? explainSources(checked) : limitErrorsOf(checked) };
    } catch (error) {
      return { fault: describeError(error) };
    }
  };
  parentPort?.on("message", (request: Request) => parentPort?.postMessage(replyTo(request)));
  return EXIT_STATUS.success;
}
