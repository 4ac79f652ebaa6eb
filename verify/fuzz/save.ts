/** Writes a failing case under a name that no file has yet. */
import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { MAIN_PATH, type Case } from "../generator/index.js";

export interface SavedPaths {
  readonly source: string;
  readonly events: string;
}

/** Says whether the path was free. */
function create(path: string, text: string): boolean {
  if (!existsSync(dirname(path))) mkdirSync(dirname(path), { recursive: true });
  try {
    writeFileSync(path, text, { flag: "wx" });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EEXIST") return false;
    throw error;
  }
}

/**
 * A case with modules gets a folder of its own. `noteFor` gives the comment that ends the source,
 * which may name the files.
 */
export function saveCase(
  folder: string,
  stem: string,
  saved: Case,
  noteFor: (paths: SavedPaths) => string,
): SavedPaths {
  const { modules = [] } = saved;
  for (let attempt = 1; ; attempt++) {
    const base = join(folder, attempt === 1 ? stem : `${stem}-${attempt}`);
    if (modules.length > 0 && existsSync(base)) continue;
    const source = modules.length > 0 ? join(base, MAIN_PATH) : `${base}.rizz`;
    const paths = { source, events: source.replace(/rizz$/, "events") };
    if (!create(paths.events, saved.events)) continue;
    for (const { path, text } of modules) create(join(base, path), text);
    if (create(paths.source, withNote(saved.source, noteFor(paths)))) return paths;
    rmSync(paths.events);
  }
}

/** The note comes last, so that the line numbers in a finding stay true. */
function withNote(source: string, note: string): string {
  const comment = note.replace(/^/gm, "// ");
  return `${source.trimEnd()}\n\n${comment}\n`;
}
