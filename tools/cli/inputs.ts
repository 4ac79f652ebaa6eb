/** From the command's arguments to checked source. */
import type { CheckOptions } from "../../src/types/check.js";
import { Driver, type CheckedSources } from "../driver/driver.js";
import { requireFile } from "../driver/file-system.js";
import { libraryPaths, type Installation } from "../driver/library.js";
import { installed } from "../host/installation.js";
import { checkOutputs } from "../host/outputs.js";
import type { EventArguments, MeasureArguments, ProgramArguments } from "./options.js";
import { isCFile, rizzoFiles } from "./linkage.js";

/** The arguments that name files, of whichever command. */
export type FileArguments = ProgramArguments &
  Partial<EventArguments & MeasureArguments & { output: string; unchecked: boolean }>;

export function protectInputs(
  args: FileArguments,
  paths: readonly string[],
  installation: Installation,
): void {
  const inputs = [...paths, ...args.files.filter(isCFile), ...libraryPaths(installation)];
  if (args.events !== undefined) {
    requireFile(installation.system, args.events);
    inputs.push(args.events);
  }
  const { output, stats, trace, record } = args;
  checkOutputs({ "-o": output, "--stats": stats, "--trace": trace, "--record": record }, inputs);
}

/** Every command starts here, so no command can write over what it reads. */
export function checkSources(args: FileArguments, options: CheckOptions): CheckedSources {
  const driver = new Driver(installed(args["overwrite-stdpath"]));
  const paths = driver.findSources(rizzoFiles(args), args.I);
  protectInputs(args, paths, driver.installation);
  const contents = paths.map((path) => driver.read(path));
  const checked = driver.check(contents, options);
  // Only now is it known what is imported.
  const read = checked.sources.map(({ path }) => path);
  protectInputs(args, read, driver.installation);
  return checked;
}
