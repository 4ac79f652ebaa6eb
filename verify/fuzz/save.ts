/** Writes a failing case under a name that no file has yet. */
import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Case } from "../generator/index.js";

export interface SavedPaths {
  readonly source: string;
  readonly events: string;
}

/** Says whether the path was free. */
function create(path: string, text: string): boolean {
  try {
    writeFileSync(path, text, { flag: "wx" });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EEXIST") return false;
    throw error;
  }
}

/** `noteFor` gives the comment that ends the source, which may name the files. */
export function saveCase(
  folder: string,
  stem: string,
  saved: Case,
  noteFor: (paths: SavedPaths) => string,
): SavedPaths {
  if (!existsSync(folder)) mkdirSync(folder, { recursive: true });
  for (let attempt = 1; ; attempt++) {
    const base = join(folder, attempt === 1 ? stem : `${stem}-${attempt}`);
    const paths = { source: `${base}.rizz`, events: `${base}.events` };
    if (!create(paths.events, saved.events)) continue;
    if (create(paths.source, withNote(saved.source, noteFor(paths)))) return paths;
    rmSync(paths.events);
  }
}

/** The note comes last, so that the line numbers in a finding stay true. */
function withNote(source: string, note: string): string {
  const comment = note.replace(/^/gm, "// ");
  return `${source.trimEnd()}\n\n${comment}\n`;
}
