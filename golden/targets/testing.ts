/** For tests that need a target's tools. */
import { MissingTool } from "../../cbackend/driver/build-error.js";
import { buildAlone } from "../../cbackend/driver/build.js";
import { findCompilerFor, findLauncher, type TargetName, targetOf } from "../../cbackend/index.js";

const PROBE = "#include <string.h>\nint main(void) { return 0; }\n";

/** Gives what the target lacks on this machine, if anything. */
export async function missingToolOf(target: TargetName): Promise<MissingTool | undefined> {
  try {
    const compiler = (await findCompilerFor(target))!;
    await buildAlone(PROBE, targetOf({ target }).linkFlags, { target }, compiler);
    await findLauncher(target);
    return undefined;
  } catch (error) {
    if (error instanceof MissingTool) return error;
    throw error;
  }
}
