/** From the options of `rizzo fuzz` to what each program is tried with. */
import { findLauncher } from "../../../cbackend/index.js";
import { configurationsFor, eachDisabledIn } from "../../../verify/fuzz/configurations.js";
import type { NativeSetup } from "../../../verify/fuzz/native.js";
import { tryCase, type Setup } from "../../../verify/fuzz/trial.js";
import { OPTIMISATION_NAMES } from "../../../src/pipeline.js";
import type { FuzzArguments } from "./options.js";
import { requireKnownName } from "../compile.js";
import { EXIT_STATUS, failure, usageFailure } from "../../host/failure.js";
import { openLibrary } from "../../driver/library.js";
import { describeMissingCompiler } from "../../host/compiler.js";
import { installed } from "../../host/installation.js";
import { compilerOf, missingCompiler } from "../native.js";
import { printNote } from "../../host/report.js";

const SMALLEST_CASE = { source: "fun entry _ = 0\n", events: "" };

async function nativeSetupOf(args: FuzzArguments): Promise<NativeSetup | undefined> {
  const { target, sanitize, "optimise-c": optimiseC, "traced-only": tracedOnly } = args;
  const isAskedFor = sanitize || optimiseC || args.cc !== undefined || target !== undefined;
  if (args["simulator-only"]) {
    if (isAskedFor) {
      throw usageFailure(
        "--simulator-only builds nothing for --target, --cc, --sanitize or --optimise-c",
      );
    }
    return undefined;
  }
  const compiler = await compilerOf(args);
  if (compiler) {
    return {
      compiler,
      target,
      launcher: await findLauncher(target),
      sanitize,
      optimiseC,
      tracedOnly,
    };
  }
  if (isAskedFor) throw missingCompiler(args);
  printNote(
    `${describeMissingCompiler(args.cc)}, so only the simulator is compared with the source`,
  );
  return undefined;
}

/** A C compiler that can build nothing is no finding about the first program. */
async function requireWorkingCompiler(setup: Setup): Promise<void> {
  const configurations = setup.configurations.slice(0, 1);
  const verdict = await tryCase(SMALLEST_CASE, { ...setup, configurations });
  if (verdict.kind !== "failed" || verdict.finding.net !== "C compiler") return;
  const hint = "name another with --cc, or use --simulator-only";
  throw failure(EXIT_STATUS.error, verdict.finding.description, hint);
}

export async function setupOf(args: FuzzArguments): Promise<Setup> {
  const disabled = args.disable ?? [];
  for (const name of disabled) requireKnownName("optimisation", name, OPTIMISATION_NAMES);
  const configurations = configurationsFor({ level: args.O, disabled, memory: args.memory });
  if (args["each-disabled"]) {
    if (args.O === 0) throw usageFailure("-O0 has no optimisation for --each-disabled to turn off");
    configurations.push(...eachDisabledIn(configurations));
  }
  const native = await nativeSetupOf(args);
  const library = openLibrary(installed()).whole();
  const setup = { library, configurations, check: true, native };
  if (native) await requireWorkingCompiler(setup);
  return setup;
}
