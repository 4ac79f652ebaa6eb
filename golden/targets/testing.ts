/** For tests that need a target's tools. */
import { BuildError, MissingTool } from "../../cbackend/driver/build-error.js";
import { buildAlone } from "../../cbackend/driver/build.js";
import { findCompilerFor, type TargetName, targetOf } from "../../cbackend/index.js";
import { requireTool } from "../../cbackend/targets/tools.js";

const PROBE = "#include <string.h>\nint main(void) { return 0; }\n";

/** Gives what the target lacks on this machine, if anything. */
export async function missingToolOf(target: TargetName): Promise<MissingTool | undefined> {
  try {
    const compiler = (await findCompilerFor(target))!;
    const { runner, linkFlags } = targetOf({ target });
    if (runner?.tool) await requireTool(target, runner.tool);
    await buildAlone(PROBE, linkFlags, { target }, compiler);
    return undefined;
  } catch (error) {
    if (error instanceof MissingTool) return error;
    // The tests themselves show a tool that is there but broken.
    if (error instanceof BuildError) return undefined;
    throw error;
  }
}
