/** The open documents, and the program that each belongs to. */
import type { Location, TextDocumentPositionParams } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Span } from "../../src/support/diagnostics/diagnostic.js";
import { BUILTINS, LIBRARY, PROGRAM } from "../../src/support/symbols.js";
import type { ParseCache } from "../../src/syntax/parse.js";
import { normaliseLineEnds, type SourceFile } from "../../src/support/source.js";
import { checkLibrary, NO_LIBRARY } from "../../src/types/check.js";
import { Analysis, type Cursor, type Footing } from "./analysis.js";
import type { Host } from "./host.js";

/** How many trees that no open program has any more are kept, for an edit that is undone. */
const SPARE_TREES = 200;

export interface OpenFile extends SourceFile {
  /** As the editor spells it. */
  readonly uri: string;
  readonly version: number;
}

export class Workspace {
  private readonly opened = new Map<string, OpenFile>();
  /** By the paths of their files, so that the files of one program share one. */
  private readonly analyses = new Map<string, Analysis>();
  private readonly cache: ParseCache = new Map();
  private included: readonly SourceFile[] = [];
  private libraryFooting?: Footing;

  constructor(private readonly host: Host) {}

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
    this.opened.set(uri, { uri, version, path, text: normaliseLineEnds(document.getText()) });
  }

  close(uri: string): void {
    const closed = this.opened.get(uri);
    this.opened.delete(uri);
    for (const [key, analysis] of this.analyses) {
      if (closed !== undefined && analysis.includes(closed.path)) this.analyses.delete(key);
    }
  }

  /** Gives what kept a file from being read. */
  rereadIncluded(): string[] {
    const { files, problems } = this.host.readIncluded();
    this.included = files;
    return problems;
  }

  analysisOf(file: OpenFile): Analysis {
    const { members, footing } = this.programOf(file);
    const candidates = [file, ...this.files];
    const files = members.map((saved) => {
      const { path, text } = candidates.find((open) => open.path === saved.path) ?? saved;
      return { path, text };
    });
    const key = JSON.stringify(files.map(({ path }) => path));
    const known = this.analyses.get(key);
    if (known?.files.every(({ text }, position) => text === files[position].text)) return known;
    const analysis = new Analysis(files, footing, this.cache);
    this.analyses.set(key, analysis);
    this.trimCache();
    return analysis;
  }

  /** Each open program that has this file, among its own or in its library. */
  analysesWith(path: string | undefined): Analysis[] {
    const all = new Set(this.files.map((file) => this.analysisOf(file)));
    const isShared = path === undefined || this.isInLibrary(path);
    return [...all].filter((analysis) => isShared || analysis.includes(path));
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
    return this.host.library.sources.some((source) => source.path === path);
  }

  private programOf(file: SourceFile): { members: readonly SourceFile[]; footing: Footing } {
    const { library } = this.host;
    const [builtins, ...libraryFiles] = library.sources;
    if (file.path === builtins.path) {
      return { members: [builtins], footing: { home: BUILTINS, below: NO_LIBRARY } };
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

  private trimCache(): void {
    const declarations = [...this.analyses.values()].flatMap((analysis) => analysis.declarations);
    const inUse = new Set<object>(declarations.map(({ tree }) => tree));
    if (this.cache.size <= inUse.size + SPARE_TREES) return;
    for (const [text, tree] of this.cache) if (!inUse.has(tree)) this.cache.delete(text);
  }
}
