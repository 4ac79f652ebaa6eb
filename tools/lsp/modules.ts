/** What the programs of a workspace share, so that an edit costs only what it changes. */
import { memo } from "../../src/support/memo.js";
import type { SourceFile } from "../../src/support/source.js";
import { type ParseCache, type ParsedFile, parseFile } from "../../src/syntax/parse.js";
import type { CheckedLibrary } from "../../src/types/check.js";
import type { ModuleStore } from "../../src/types/modules/finder.js";
import { Linker } from "../../src/types/modules/link.js";

/** How many trees that no file has any more are kept, for an edit that is undone. */
const SPARE_TREES = 200;

export class ModuleCache {
  private readonly trees: ParseCache = new Map();
  private readonly files = new Map<string, { text: string; parsed: ParsedFile }>();
  private readonly linkers = new Map<CheckedLibrary, Linker>();

  /** The same object for as long as the text stays, by which a linker knows what it has checked. */
  parse(source: SourceFile): ParsedFile {
    const known = this.files.get(source.path);
    if (known?.text === source.text) return known.parsed;
    const parsed = this.parseTrial(source);
    this.files.set(source.path, { text: source.text, parsed });
    return parsed;
  }

  /** For a text that is only being considered. */
  parseTrial(source: SourceFile): ParsedFile {
    return parseFile(source, this.trees);
  }

  linkerOn(below: CheckedLibrary): Linker {
    return memo(this.linkers, below, () => new Linker(below.environment, { isForEditor: true }));
  }

  keepOnly(paths: ReadonlySet<string>): void {
    for (const path of this.files.keys()) if (!paths.has(path)) this.files.delete(path);
    const files = [...this.files.values()].map(({ parsed }) => parsed);
    const parts = files.flatMap((file) => [...file.imports, ...file.declarations]);
    if (this.trees.size <= parts.length + SPARE_TREES) return;
    const inUse = new Set(parts.map(({ tree }) => tree));
    for (const [text, tree] of this.trees) if (!inUse.has(tree)) this.trees.delete(text);
  }
}

/** Asks the store each question once. */
export function remembering(store: ModuleStore): ModuleStore {
  const paths = new Map<string, string>();
  const identities = new Map<string, string | undefined>();
  const texts = new Map<string, ReturnType<ModuleStore["read"]>>();
  return {
    beside: (file, relative) =>
      memo(paths, `${file}\0${relative}`, () => store.beside(file, relative)),
    identityOf: (path) => memo(identities, path, () => store.identityOf(path)),
    namesIn: (folder) => store.namesIn(folder),
    read: (path) => memo(texts, path, () => store.read(path)),
  };
}

/** These files in place of the saved ones. The store must know a file by its path. */
export function overlaid(store: ModuleStore, files: readonly SourceFile[]): ModuleStore {
  const byPath = new Map(files.map(({ path, text }) => [path, { path, text }]));
  return {
    ...store,
    identityOf: (path) => (byPath.has(path) ? path : store.identityOf(path)),
    read: (path) => byPath.get(path) ?? store.read(path),
  };
}
