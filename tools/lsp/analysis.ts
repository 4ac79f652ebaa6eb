/** What is known of one state of one program. Each part is worked out when first asked for. */
import type { Position, Range } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Diagnostic, Span } from "../../src/support/diagnostics/diagnostic.js";
import { memo } from "../../src/support/memo.js";
import { brokenPromises } from "../../src/promises.js";
import { loweringErrors } from "../../src/lower/limits.js";
import type { Home } from "../../src/support/symbols.js";
import type { ParsedFile } from "../../src/syntax/parse.js";
import { repairFile } from "../../src/syntax/repair.js";
import type { SourceFile } from "../../src/support/source.js";
import { type CheckedLibrary, findingsOf, hasError, joined } from "../../src/types/check.js";
import { Imports } from "../../src/resolve/modules/imports.js";
import { loadGraph, type ModuleFinder, type ModuleGraph } from "../../src/types/modules/graph.js";
import type { Linked } from "../../src/types/modules/link.js";
import type { Entity } from "./entities.js";
import type { ModuleCache } from "./modules.js";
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

/** How a program gets at its files. */
export interface Loader {
  readonly finder: ModuleFinder;
  readonly cache: ModuleCache;
  /** By path, the texts of an edit that is only being considered. */
  readonly trial?: ReadonlyMap<string, string>;
}

export class Analysis {
  /** Those that were given, and the user's modules that they import. */
  readonly files: readonly SourceFile[];
  private readonly graph: ModuleGraph;
  /** By path. It has the imported modules of the library too. */
  private readonly read = new Map<string, { source: SourceFile; parsed: ParsedFile }>();
  private readonly repaired = new Map<string, ParsedFile>();
  private readonly paths: ReadonlySet<string>;
  private readonly lines = new Map<string, TextDocument>();
  private exactCheck?: Linked;
  private lenientCheck?: Linked;
  private findings?: readonly Diagnostic[];
  private index?: NameIndex;

  constructor(
    readonly given: readonly SourceFile[],
    readonly footing: Footing,
    private readonly loader: Loader,
  ) {
    this.graph = loadGraph(given, loader.finder, (source) => this.parse(source));
    const { modules, roots } = this.graph;
    const own = [...modules, ...roots].filter(({ file }) => !file.isLibrary);
    this.files = own.map(({ source }) => this.read.get(source.path)?.source ?? source);
    this.paths = new Set(this.files.map(({ path }) => path));
  }

  /** What checking finds: no guess at a broken declaration shows in them. */
  get diagnostics(): readonly Diagnostic[] {
    return (this.findings ??= this.findProblems());
  }

  /** Whether there is a program to compile. */
  get isBuildable(): boolean {
    return this.exact.whole.main !== undefined && !hasError(this.diagnostics);
  }

  /** What `rizzo check` reports besides. It lowers the whole program, so it is slow. */
  findLimitErrors(): Diagnostic[] {
    if (!this.isBuildable) return [];
    const { whole } = this.exact;
    return loweringErrors({ ...joined(this.footing.below, whole), main: whole.main });
  }

  /** Covers the broken declarations of the given files too, as they are guessed to be. */
  get names(): NameIndex {
    const { whole, units } = this.lenient;
    return (this.index ??= new NameIndex(joined(this.footing.below, whole), whole, units));
  }

  /** Those that go with `names`. Some follow from a guess, so they are only for comparing. */
  get lenientErrors(): readonly Diagnostic[] {
    return this.lenient.whole.diagnostics;
  }

  get pathsRead(): string[] {
    return [...this.read.keys()];
  }

  /** Whether both have read the same texts, and found the same behind each import. */
  isSameAs(other: Analysis): boolean {
    const outline = ({ graph }: Analysis): string => {
      const edges = [...graph.modules, ...graph.roots].flatMap((node) => node.edges);
      return JSON.stringify([graph.errors, edges.map(({ target }) => target?.source.path)]);
    };
    const hasSameTexts = [...this.read].every(
      ([path, { source }]) => other.read.get(path)?.source.text === source.text,
    );
    return hasSameTexts && outline(this) === outline(other);
  }

  includes(path: string): boolean {
    return this.paths.has(path);
  }

  /** Whether the entity is the program's own, and not of what it stands on. */
  defines({ span }: Entity): boolean {
    return span !== undefined && this.includes(span.file);
  }

  /** The files whose top-level names this one sees without an import. */
  filesSeenFrom(path: string): Set<string> {
    const unit = this.lenient.units.find(({ links }) => links.has(path));
    return new Set([...this.footing.below.sources, ...(unit?.sources ?? [])].map(pathOf));
  }

  importsOf(path: string): Imports {
    const links = this.lenient.units.find((unit) => unit.links.has(path))?.links.get(path);
    const unheard = { diagnostics: [], mentions: undefined, suggest: (): undefined => undefined };
    return new Imports(links ?? { links: [], shared: [] }, unheard);
  }

  /** With a guessed tree for each broken declaration. */
  syntaxOf(path: string): ParsedFile {
    const file = this.read.get(path);
    if (file === undefined) throw new Error(`${path} is not part of the program`);
    return memo(this.repaired, path, () => repairFile(file.source, file.parsed));
  }

  textOf(path: string): string {
    return this.linesOf(path).getText();
  }

  /** The same program after an edit that is only being considered. */
  withTexts(change: (file: SourceFile) => string): Analysis {
    const trial = new Map(this.files.map((file) => [file.path, change(file)]));
    return new Analysis(this.given, this.footing, { ...this.loader, trial });
  }

  offsetAt(path: string, position: Position): number {
    return this.linesOf(path).offsetAt(position);
  }

  /** Offsets count UTF-16 units, as the protocol does. The span's own column counts code points. */
  rangeOf({ file, start, end }: Pick<Span, "file" | "start" | "end">): Range {
    const lines = this.linesOf(file);
    return { start: lines.positionAt(start), end: lines.positionAt(end) };
  }

  private findProblems(): Diagnostic[] {
    const { units, whole } = this.exact;
    const { below, home } = this.footing;
    const parsed = units.flatMap((unit) => unit.parsed);
    const found = findingsOf(whole, parsed, below);
    if (home.origin !== "user" || hasError(found)) return found;
    return [...found, ...brokenPromises({ ...joined(below, whole), main: whole.main })];
  }

  private parse(saved: SourceFile): ParsedFile {
    const { cache, trial } = this.loader;
    const source = { path: saved.path, text: trial?.get(saved.path) ?? saved.text };
    const parsed = source.text === saved.text ? cache.parse(source) : cache.parseTrial(source);
    this.read.set(source.path, { source, parsed });
    return parsed;
  }

  private get exact(): Linked {
    return (this.exactCheck ??= this.link(this.graph));
  }

  private get lenient(): Linked {
    return (this.lenientCheck ??= this.linkRepaired());
  }

  private linkRepaired(): Linked {
    const given = new Set(this.given.map(pathOf));
    const asParsed = (path: string): ParsedFile | undefined => this.read.get(path)?.parsed;
    if ([...given].every((path) => this.syntaxOf(path) === asParsed(path))) return this.exact;
    const parse = ({ path }: SourceFile): ParsedFile =>
      (given.has(path) ? undefined : asParsed(path)) ?? this.syntaxOf(path);
    return this.link(loadGraph(this.given, this.loader.finder, parse));
  }

  private link(graph: ModuleGraph): Linked {
    const { below, home } = this.footing;
    return this.loader.cache.linkerOn(below).link(graph, home);
  }

  private linesOf(path: string): TextDocument {
    return memo(this.lines, path, () => {
      const source =
        this.read.get(path)?.source ??
        this.footing.below.sources.find((each) => each.path === path);
      return TextDocument.create(path, "rizzo", 0, source?.text ?? "");
    });
  }
}

function pathOf({ path }: SourceFile): string {
  return path;
}
