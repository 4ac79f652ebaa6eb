/** What is known of one state of one program. Each part is worked out when first asked for. */
import type { Position, Range } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Diagnostic, Span } from "../../src/support/diagnostics/diagnostic.js";
import { memo } from "../../src/support/memo.js";
import { loweringErrors } from "../../src/lower/limits.js";
import type { Home } from "../../src/support/symbols.js";
import { type ParseCache, type ParsedFile, parseFile } from "../../src/syntax/parse.js";
import { repairFile } from "../../src/syntax/repair.js";
import type { SourceFile } from "../../src/support/source.js";
import { type CheckedLibrary, findingsOf, hasError, joined } from "../../src/types/check.js";
import { checkLayer, type Layer } from "../../src/types/layer.js";
import type { Mention } from "../../src/resolve/mentions.js";
import type { Entity } from "./entities.js";
import { NameIndex } from "./names.js";

/** Where the files stand: a user's on the library, and the library's own on what is below them. */
export interface Footing {
  readonly home: Home;
  readonly below: CheckedLibrary;
}

/** An offset in one of the program's files. */
export interface Cursor {
  readonly analysis: Analysis;
  readonly path: string;
  readonly offset: number;
}

interface Check {
  readonly layer: Layer;
  readonly mentions: readonly Mention[];
}

export class Analysis {
  private readonly parsed: readonly ParsedFile[];
  private readonly lines = new Map<string, TextDocument>();
  private exactCheck?: Check;
  private lenientCheck?: Check;
  private findings?: readonly Diagnostic[];
  private repairedFiles?: readonly ParsedFile[];
  private index?: NameIndex;

  constructor(
    readonly files: readonly SourceFile[],
    readonly footing: Footing,
    private readonly cache: ParseCache,
  ) {
    this.parsed = files.map((file) => parseFile(file, cache));
  }

  /** Just what `rizzo check` reports: no guess at a broken declaration shows in them. */
  get diagnostics(): readonly Diagnostic[] {
    return (this.findings ??= this.findProblems());
  }

  /** Covers the broken declarations too, as they are guessed to be. */
  get names(): NameIndex {
    const { layer, mentions } = this.lenient;
    return (this.index ??= new NameIndex(joined(this.footing.below, layer), layer, mentions));
  }

  /** Those that go with `names`. Some follow from a guess, so they are only for comparing. */
  get lenientErrors(): readonly Diagnostic[] {
    return this.lenient.layer.diagnostics;
  }

  /** The declarations as they were parsed, which the cache is worth keeping for. */
  get declarations(): ParsedFile["declarations"] {
    return this.parsed.flatMap((file) => file.declarations);
  }

  includes(path: string): boolean {
    return this.files.some((file) => file.path === path);
  }

  /** Whether the entity is the program's own, and not of what it stands on. */
  defines({ span }: Entity): boolean {
    return span !== undefined && this.includes(span.file);
  }

  /** With a guessed tree for each broken declaration. */
  syntaxOf(path: string): ParsedFile {
    return this.repaired[this.files.findIndex((file) => file.path === path)];
  }

  textOf(path: string): string {
    return this.linesOf(path).getText();
  }

  /** The same program after an edit that is only being considered. */
  withTexts(change: (file: SourceFile) => string): Analysis {
    const files = this.files.map((file) => ({ path: file.path, text: change(file) }));
    return new Analysis(files, this.footing, this.cache);
  }

  offsetAt(path: string, position: Position): number {
    return this.linesOf(path).offsetAt(position);
  }

  /** Offsets count UTF-16 units, as the protocol does. The span's own column counts code points. */
  rangeOf({ file, start, end }: Pick<Span, "file" | "start" | "end">): Range {
    const lines = this.linesOf(file);
    return { start: lines.positionAt(start), end: lines.positionAt(end) };
  }

  private get exact(): Check {
    return (this.exactCheck ??= this.check(this.parsed));
  }

  private get repaired(): readonly ParsedFile[] {
    this.repairedFiles ??= this.files.map((file, at) => repairFile(file, this.parsed[at]));
    return this.repairedFiles;
  }

  private get lenient(): Check {
    const isWhole = this.repaired.every((file, position) => file === this.parsed[position]);
    return (this.lenientCheck ??= isWhole ? this.exact : this.check(this.repaired));
  }

  private findProblems(): Diagnostic[] {
    const { layer } = this.exact;
    const { below, home } = this.footing;
    const found = findingsOf(layer, this.parsed, below);
    if (home.origin !== "user" || hasError(found)) return found;
    return [...found, ...loweringErrors({ ...joined(below, layer), main: layer.main })];
  }

  private check(parsed: readonly ParsedFile[]): Check {
    const { below, home } = this.footing;
    const mentions: Mention[] = [];
    return { layer: checkLayer(parsed, below.environment, home, mentions), mentions };
  }

  private linesOf(path: string): TextDocument {
    return memo(this.lines, path, () => {
      const sources = [...this.files, ...this.footing.below.sources];
      const text = sources.find((source) => source.path === path)?.text ?? "";
      return TextDocument.create(path, "rizzo", 0, text);
    });
  }
}
