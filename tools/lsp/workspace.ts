/** The open documents, and the program that each belongs to. */
import type { Location, TextDocumentPositionParams } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Span } from "../../src/support/diagnostics/diagnostic.js";
import { BUILTINS, LIBRARY, PROGRAM } from "../../src/support/symbols.js";
import { lineEndOf, normaliseLineEnds, type SourceFile } from "../../src/support/source.js";
import { checkLibrary, NO_LIBRARY } from "../../src/types/check.js";
import { createFinder, type ModuleStore } from "../../src/types/modules/finder.js";
import type { ModuleFinder } from "../../src/types/modules/graph.js";
import { Analysis, type Cursor, type Footing } from "./analysis.js";
import type { Entity } from "./entities.js";
import type { Host } from "./host.js";
import { ModuleCache, overlaid, remembering } from "./modules.js";

export interface OpenFile extends SourceFile {
  /** As the editor spells it. */
  readonly uri: string;
  readonly version: number;
  /** What ends the editor's first line. */
  readonly lineEnd: string;
}

export class Workspace {
  private readonly opened = new Map<string, OpenFile>();
  /** By the paths of their files, so that the files of one program share one. */
  private readonly analyses = new Map<string, { analysis: Analysis; finder: ModuleFinder }>();
  private readonly cache = new ModuleCache();
  private saved: ModuleStore;
  /** Made anew after any change, so an analysis that it served is current. */
  private currentFinder?: ModuleFinder;
  private included: readonly SourceFile[] = [];
  private libraryFooting?: Footing;

  /** The URIs of the folders that the editor has open. */
  folders: readonly string[] = [];

  constructor(private readonly host: Host) {
    this.saved = remembering(host.store);
  }

  get files(): OpenFile[] {
    return [...this.opened.values()];
  }

  fileAt(uri: string): OpenFile | undefined {
    return this.opened.get(uri);
  }

  /** Changing the line ends moves no line and no column, so positions need no translation. */
  update(document: TextDocument): void {
    const { uri, version } = document;
    const path = this.opened.get(uri)?.path ?? this.host.pathOf(uri);
    const written = document.getText();
    const text = normaliseLineEnds(written);
    this.opened.set(uri, { uri, version, path, text, lineEnd: lineEndOf(written) });
    this.currentFinder = undefined;
  }

  close(uri: string): void {
    const closed = this.opened.get(uri);
    this.opened.delete(uri);
    this.currentFinder = undefined;
    for (const [key, { analysis }] of this.analyses) {
      if (closed !== undefined && analysis.includes(closed.path)) this.analyses.delete(key);
    }
  }

  /** Gives what kept a file from being read. */
  rereadSaved(): string[] {
    this.saved = remembering(this.host.store);
    this.currentFinder = undefined;
    const { files, problems } = this.host.readIncluded();
    this.included = files;
    return problems;
  }

  analysisOf(file: OpenFile): Analysis {
    const { finder } = this;
    const key = JSON.stringify(this.programOf(file).members.map(({ path }) => path));
    const known = this.analyses.get(key);
    if (known?.finder === finder && known.analysis.textOf(file.path) === file.text) {
      return known.analysis;
    }
    const fresh = this.analyse(file);
    const analysis = known?.analysis.isSameAs(fresh) ? known.analysis : fresh;
    this.analyses.set(key, { analysis, finder });
    const kept = [...this.analyses.values()].flatMap((each) => each.analysis.pathsRead);
    this.cache.keepOnly(new Set(kept));
    return analysis;
  }

  /** Each open program that has the entity, and enough others to cover every file that imports it. */
  analysesWith(entity: Entity): Analysis[] {
    const path = entity.span?.file;
    const open = [...new Set(this.files.map((file) => this.analysisOf(file)))];
    if (path === undefined || this.isInLibrary(path)) return open;
    const found = open.filter((analysis) => analysis.includes(path));
    if (["local", "parameter", "typeVariable"].includes(entity.kind)) return found;
    const isCovered = (file: SourceFile): boolean => found.some((each) => each.includes(file.path));
    const others = this.savedFilesNaming(entity.name)
      .filter((file) => !isCovered(file))
      .map((file) => ({ file, analysis: this.analyse(file) }))
      .sort((one, other) => other.analysis.files.length - one.analysis.files.length);
    for (const { file, analysis } of others) {
      if (analysis.includes(path) && !isCovered(file)) found.push(analysis);
    }
    return found;
  }

  cursorAt({ textDocument, position }: TextDocumentPositionParams): Cursor | undefined {
    const file = this.fileAt(textDocument.uri);
    if (file === undefined) return undefined;
    const analysis = this.analysisOf(file);
    return { analysis, path: file.path, offset: analysis.offsetAt(file.path, position) };
  }

  locationOf(span: Span, analysis: Analysis): Location {
    const open = this.files.find(({ path }) => path === span.file);
    return { uri: open?.uri ?? this.host.uriOf(span.file), range: analysis.rangeOf(span) };
  }

  isInLibrary(path: string): boolean {
    const { library, standardModules } = this.host;
    return [...library.sources, ...standardModules.values()].some((file) => file.path === path);
  }

  private programOf(file: SourceFile): { members: readonly SourceFile[]; footing: Footing } {
    const { library } = this.host;
    const [builtins, ...libraryFiles] = library.sources;
    if (file.path === builtins.path) {
      return { members: [builtins], footing: { home: BUILTINS, below: NO_LIBRARY } };
    }
    if ([...this.host.standardModules.values()].some(({ path }) => path === file.path)) {
      const home = { ...LIBRARY, file: file.path };
      return { members: [file], footing: { home, below: library } };
    }
    if (this.isInLibrary(file.path)) {
      this.libraryFooting ??= {
        home: LIBRARY,
        below: checkLibrary(builtins, []).library ?? NO_LIBRARY,
      };
      return { members: libraryFiles, footing: this.libraryFooting };
    }
    const isIncluded = this.included.some(({ path }) => path === file.path);
    const members = isIncluded ? this.included : [...this.included, file];
    return { members, footing: { home: PROGRAM, below: library } };
  }

  private get finder(): ModuleFinder {
    this.currentFinder ??= createFinder(
      overlaid(this.saved, this.files),
      () => this.host.standardModules,
    );
    return this.currentFinder;
  }

  private analyse(file: SourceFile): Analysis {
    const { members, footing } = this.programOf(file);
    const candidates = [file, ...this.files];
    const files = members.map((saved) => {
      const { path, text } = candidates.find((open) => open.path === saved.path) ?? saved;
      return { path, text };
    });
    return new Analysis(files, footing, { finder: this.finder, cache: this.cache });
  }

  /** Those with imports, in the editor's folders or else in the folders of the open files. */
  private savedFilesNaming(name: string): SourceFile[] {
    const { host } = this;
    const folders =
      this.folders.length > 0
        ? this.folders
        : this.files.map(({ uri }) => uri.replace(/[^/]*$/, ""));
    const open = new Set(this.files.map(({ path }) => path));
    return host
      .readSourcesUnder(folders)
      .filter(
        ({ path, text }) => !open.has(path) && text.includes("import") && text.includes(name),
      );
  }
}
