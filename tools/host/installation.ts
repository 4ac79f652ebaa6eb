import { packageRoot } from "../../cbackend/package-root.js";
import type { Installation } from "../driver/library.js";
import { disk } from "./files.js";

/** What a driver is given on Node: the real file system, and this package's own folder. */
export function installed(replacement?: string): Installation {
  return { system: disk, root: packageRoot(), replacement };
}
