/** Which programs and which cases the paths of `rizzo test` stand for. */
import { basename, dirname, extname, join, resolve } from "node:path";
import { memo } from "../../../src/support/memo.js";
import { InputError } from "../../driver/errors.js";
import { SOURCE_EXTENSION, type FileSystem } from "../../driver/file-system.js";

export const SCRIPT_EXTENSION = ".events";
export const EXPECTED_EXTENSION = ".out";
const INPUT_EXTENSION = ".in";
const MAIN_NAME = `main${SOURCE_EXTENSION}`;

/** A run of a whole program, and the file that holds what it should print. */
export interface Case {
  /** The script, else the input, else the expected output. */
  readonly name: string;
  readonly script?: string;
  readonly input?: string;
  readonly expected: string;
}

export interface Found {
  /** By source file. It has every file that may hold a test. */
  readonly programs: ReadonlyMap<string, readonly Case[]>;
  /** The programs whose `@test` functions are wanted. A script that is named runs alone. */
  readonly withFunctions: ReadonlySet<string>;
  /** Scripts that no program goes with. */
  readonly strays: readonly string[];
}

export function findTests(system: FileSystem, paths: readonly string[]): Found {
  const programs = new Map<string, Case[]>();
  const strays: string[] = [];
  const seen = new Set<string>();
  const withFunctions = new Set<string>();

  function addSource(path: string): void {
    withFunctions.add(path);
    memo(programs, path, () => []);
  }

  function addCase(stem: string): void {
    const found = seen.has(resolve(stem)) ? undefined : caseAt(system, stem);
    if (found === undefined) return;
    seen.add(resolve(stem));
    const program = programOf(system, stem, found.name === found.expected);
    if (program !== undefined) memo(programs, program, () => []).push(found);
    else if (found.script !== undefined) strays.push(found.script);
  }

  for (const path of paths.map((each) => system.join(each))) {
    if (system.isFolder(path)) {
      for (const file of filesUnder(system, path, new Set())) {
        if (isCaseFile(file)) addCase(stemOf(file));
        else if (mayHoldTests(system, file)) addSource(file);
      }
    } else if (isCaseFile(path)) {
      addCase(stemOf(path));
    } else {
      addSource(path);
      const stems = entriesOf(system, dirname(path)).filter(isCaseFile).map(stemOf);
      stems.filter((stem) => programOf(system, stem, false) === path).forEach(addCase);
    }
  }
  return { programs, withFunctions, strays };
}

function isCaseFile(path: string): boolean {
  return [SCRIPT_EXTENSION, INPUT_EXTENSION, EXPECTED_EXTENSION].includes(extname(path));
}

function stemOf(path: string): string {
  return path.slice(0, path.length - extname(path).length);
}

function existing(system: FileSystem, path: string): string | undefined {
  return system.identityOf(path) !== undefined && !system.isFolder(path) ? path : undefined;
}

function entriesOf(system: FileSystem, folder: string): string[] {
  const names = system.namesIn(folder).filter((name) => !name.startsWith("."));
  return names.sort().map((name) => join(folder, name));
}

/** `entered` ends a circle of links. */
function filesUnder(system: FileSystem, folder: string, entered: Set<unknown>): string[] {
  entered.add(system.identityOf(folder));
  return entriesOf(system, folder).flatMap((path) => {
    const identity = system.identityOf(path);
    if (identity === undefined || entered.has(identity)) return [];
    if (!system.isFolder(path)) return [path];
    return basename(path) === "node_modules" ? [] : filesUnder(system, path, entered);
  });
}

function mayHoldTests(system: FileSystem, path: string): boolean {
  if (extname(path) !== SOURCE_EXTENSION) return false;
  try {
    // Without its zero bytes, the word reads the same in UTF-16.
    return Buffer.from(system.read(path).filter(Boolean)).includes("@test");
  } catch (error) {
    // Checking it says why it cannot be read.
    if (error instanceof InputError) return true;
    throw error;
  }
}

/** Other tools write `.in` and `.out` files too, so neither alone is taken lightly. */
function caseAt(system: FileSystem, stem: string): Case | undefined {
  const expected = stem + EXPECTED_EXTENSION;
  const script = existing(system, stem + SCRIPT_EXTENSION);
  if (script !== undefined) return { name: script, script, expected };
  if (!existing(system, expected) || basename(expected) === "a.out") return undefined;
  const input = existing(system, stem + INPUT_EXTENSION);
  return { name: input ?? expected, input, expected };
}

/** `app.rizz` for `app` and `app.quit`; else the `main.rizz` of the folder or of the one above. */
function programOf(system: FileSystem, stem: string, needsSameName: boolean): string | undefined {
  const mains = [".", ".."].map((folder) => join(dirname(stem), folder, MAIN_NAME));
  const others = needsSameName ? [] : [stemOf(stem) + SOURCE_EXTENSION, ...mains];
  return [stem + SOURCE_EXTENSION, ...others].find((path) => existing(system, path));
}
