/** Inputs that a second process could not read again. */
import { sourcePathsIn } from "../driver/file-system.js";
import { descriptorNamedBy, disk, statOf } from "../host/files.js";

const INPUT_OPTIONS = ["files", "I", "overwrite-stdpath", "events"];

function holdsStream(path: string): boolean {
  // On macOS, even a plain file that is named by its descriptor is read on from where it was left.
  if (descriptorNamedBy(path) !== undefined) return true;
  const stats = statOf(path);
  if (stats?.isDirectory()) return sourcePathsIn(disk, path).some(holdsStream);
  return stats !== undefined && !stats.isFile();
}

/** Whether a command's arguments name an input such as a pipe, a FIFO or a terminal. */
export function namesStream(args: Readonly<Record<string, unknown>>): boolean {
  const paths = INPUT_OPTIONS.flatMap((option) => args[option]);
  return paths.some((path) => typeof path === "string" && holdsStream(path));
}
