/** All that the language server needs from the world outside it, which it does not touch itself. */
import type { Annotation } from "../explain/index.js";
import type { SourceFile } from "../../src/support/source.js";
import type { Diagnostic } from "../../src/support/diagnostics/diagnostic.js";
import type { ModuleStore } from "../../src/types/modules/finder.js";
import type { ModuleFile } from "../../src/types/modules/graph.js";
import type { CheckedLibrary } from "../../src/types/check.js";

/** A program as the editor has it. `files` has those that are given and those that they import. */
export interface ProgramTexts {
  readonly given: readonly SourceFile[];
  readonly files: readonly SourceFile[];
}

export interface Host {
  readonly version: string;
  readonly library: CheckedLibrary;
  readonly standardModules: ReadonlyMap<string, ModuleFile>;
  /** The saved files. It knows each by the path that `pathOf` gives. */
  readonly store: ModuleStore;
  /** The readable sources at any depth of the folders with these URIs. */
  readSourcesUnder(folders: readonly string[]): SourceFile[];
  /** The path that spans give a document. It is the same for every URI of one file. */
  pathOf(uri: string): string;
  uriOf(path: string): string;
  /** The files that are part of every program, as they are saved. An unusable one is left out. */
  readIncluded(): { files: SourceFile[]; problems: string[] };
  /** `explainSources`, done where it keeps no other request waiting. */
  explain(program: ProgramTexts): Promise<Annotation[]>;
  /** `limitErrorsOf`, done likewise. */
  findLimitErrors(program: ProgramTexts): Promise<Diagnostic[]>;
}
