/** Builds the helper process that runs a program's C for the simulator. */
import { foreignCalls, foreignChannels, type Outside } from "../../../src/ir/outside.js";
import { memo } from "../../../src/support/memo.js";
import { describeMissingCompiler } from "../../host/compiler.js";
import { usageFailure } from "../../host/failure.js";
import { buildFailure } from "../../host/build-failure.js";

const helpers = new Map<Outside, Promise<string>>();

/** Whether there is any C to run. Channels alone can be fed by a script. */
export function needsHelper(outside: Outside): boolean {
  const { files = [], libraries = [], isReplay = false } = outside.linkage ?? {};
  const canSend = files.length + libraries.length > 0 && foreignChannels(outside).length > 0;
  return !isReplay && (canSend || foreignCalls(outside).length > 0);
}

async function build(outside: Outside): Promise<string> {
  const { buildHelper, findCompiler } = await import("../../../cbackend/index.js");
  const requested = outside.linkage?.cc;
  const compiler = await findCompiler(requested);
  if (compiler === undefined) {
    const hint = "the program calls C; install gcc or clang, or replay a recording with --events";
    throw usageFailure(describeMissingCompiler(requested), hint);
  }
  return buildHelper(outside, compiler).catch((error: unknown) => {
    throw buildFailure(error);
  });
}

/** Gives the path of the executable. */
export function helperFor(outside: Outside): Promise<string> {
  return memo(helpers, outside, () => build(outside));
}
