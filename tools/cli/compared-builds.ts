/** The executables that `diff` and `test --diff` compare with the simulator. */
import { findLauncher } from "../../cbackend/index.js";
import type { Program } from "../../src/ir/ir.js";
import type { BackEndInputs } from "../../verify/compare/back-ends.js";
import { buildShipped } from "../../verify/compare/index.js";
import { missingCompiler, startNative } from "./native.js";
import type { NativeArguments, ProgramArguments } from "./options.js";

export type ComparedBuilds = Pick<BackEndInputs, "executable" | "launcher" | "shipped">;

/** Like `startNative`, it gives nothing without a C compiler. */
export async function startComparedBuilds(
  args: ProgramArguments & NativeArguments,
): Promise<((program: Program) => Promise<ComparedBuilds>) | undefined> {
  const launcher = await findLauncher(args.target);
  const { target, sanitize, "full-effort": fullEffort } = args;
  const options = { target, counters: true, trace: true, sanitize, fullEffort };
  const finishBuild = await startNative(args, options);
  if (!finishBuild) return undefined;
  return async (program) => {
    const [executable, shipped] = await Promise.all([
      finishBuild(program),
      buildShipped(program, async (plain) => {
        const finishPlain = await startNative(args, { ...plain, target });
        if (!finishPlain) throw missingCompiler(args);
        return finishPlain(program);
      }),
    ]);
    return { executable, launcher, shipped };
  };
}
