/** A program with its event script, and the files that it would be on a disk. */
import type { SourceFile } from "../../src/support/source.js";
import { checkProgram, type CheckedLibrary, type CheckedProgram } from "../../src/types/check.js";
import { createFinder, storeOf } from "../../src/types/modules/finder.js";

export interface Case {
  /** The file that holds `entry`. */
  readonly source: string;
  /** What it imports, with paths from its folder. */
  readonly modules?: readonly SourceFile[];
  readonly events: string;
}

export const MAIN_PATH = "case.rizz";

/** The main file comes first. */
export function filesOf({ source, modules = [] }: Case): SourceFile[] {
  return [{ path: MAIN_PATH, text: source }, ...modules];
}

export function checkCase(checked: Case, library: CheckedLibrary): CheckedProgram {
  const files = filesOf(checked);
  const modules = createFinder(storeOf(files), () => new Map());
  return checkProgram([files[0]], library, { needsEntry: true, modules });
}
