/** All that the language server needs from the world outside it, which it does not touch itself. */
import type { Annotation } from "../explain/index.js";
import type { SourceFile } from "../../src/support/source.js";
import type { CheckedLibrary } from "../../src/types/check.js";

export interface Host {
  readonly version: string;
  readonly library: CheckedLibrary;
  /** The path that spans give a document. It is the same for every URI of one file. */
  pathOf(uri: string): string;
  uriOf(path: string): string;
  /** The files that are part of every program, as they are saved. An unusable one is left out. */
  readIncluded(): { files: SourceFile[]; problems: string[] };
  /** `explainSources`, done where it keeps no other request waiting. */
  explain(files: readonly SourceFile[]): Promise<Annotation[]>;
}
