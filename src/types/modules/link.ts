/** Checks each module of a graph as a layer of its own, and then the files that import them. */
import type { FileLinks } from "../../resolve/modules/imports.js";
import type { Mention } from "../../resolve/mentions.js";
import { type ModuleNames, moduleNames } from "../../resolve/modules/module-names.js";
import { memo } from "../../support/memo.js";
import type { SourceFile } from "../../support/source.js";
import { type Home, LIBRARY } from "../../support/symbols.js";
import { type ParsedFile, parseFile } from "../../syntax/parse.js";
import { type Environment, extended } from "../environment.js";
import { checkLayer, type Layer } from "../layer.js";
import type { ModuleGraph, ModuleNode } from "./graph.js";
import { reachOf, RecordIndex, type RecordSource } from "./records.js";
import { signatureOfNames, signatureOfTypes } from "./signature.js";

/** Files that were checked together. */
export interface Unit {
  readonly sources: readonly SourceFile[];
  readonly parsed: readonly ParsedFile[];
  readonly layer: Layer;
  readonly mentions: readonly Mention[];
  readonly links: ReadonlyMap<string, FileLinks>;
}

interface CheckedModule extends Unit, RecordSource {
  readonly names: ModuleNames;
  /** Equal for two checks of a file if the types of it and of all that it imports are. */
  readonly typesVersion: number;
  /** Equal for two checks of a file if no importer could tell them apart. */
  readonly signature: string;
  /** The signature that each of its imports had. */
  readonly imported: readonly (string | undefined)[];
}

/** What stays with a file through its edits. */
interface Slot {
  readonly bit: bigint;
  /** Each check numbers from the same start, so an edit of a body changes no exported id. */
  ids?: { readonly first: number; readonly end: number };
  types?: { readonly text: string; readonly version: number };
}

/** One call of `link`. */
interface Linking {
  readonly done: Map<ModuleNode | undefined, CheckedModule>;
  readonly records: RecordIndex;
}

/** A module that is edited may grow to twice its ids, and by this many, before it is moved. */
const SPARE_IDS = 2000;

export interface Linked {
  /** In the order of initialisation, so the roots come last. */
  readonly units: readonly Unit[];
  /** The units as one layer, which has the `main` of the roots. */
  readonly whole: Layer;
}

/**
 * Checks programs over one library. It checks a module again only if its text has changed, or what
 * it can tell of an import.
 */
export class Linker {
  /** How many names have been handed to checks, which measures the work that imports add. */
  namesHandedOver = 0;
  private readonly checked = new WeakMap<ParsedFile, CheckedModule>();
  private readonly slots = new Map<string, Slot>();
  private lastVersion = 0;
  private support?: Unit;
  /** It only grows, so that modules that were checked at different times share no id. */
  private nextId: number;

  constructor(
    private readonly library: Environment,
    private readonly options: { readonly isForEditor: boolean },
  ) {
    this.nextId = library.nextId;
  }

  link({ roots, modules, shared, errors }: ModuleGraph, home: Home): Linked {
    const linking: Linking = { done: new Map(), records: new RecordIndex() };
    const { done, records } = linking;
    for (const node of modules) {
      const module = this.checkModule(node, linking);
      done.set(node, module);
      records.add(module);
    }
    const sharedModules = shared.flatMap((node) => done.get(node) ?? []);
    const outer = { ...this.library, nextId: this.nextId };
    const root = this.checkUnit(roots, home, outer, linking, sharedModules);
    this.nextId = root.layer.exports.nextId;
    this.namesHandedOver += records.visits;
    const support = this.support && modules.some(({ file }) => file.support) ? [this.support] : [];
    const units = [...support, ...done.values(), root];
    const layers = units.map(({ layer }) => layer);
    const whole: Layer = {
      ...root.layer,
      diagnostics: [...errors, ...layers.flatMap((layer) => layer.diagnostics)],
      warnings: layers.flatMap((layer) => layer.warnings),
      dataTypes: layers.flatMap((layer) => layer.dataTypes),
      definitions: layers.flatMap((layer) => layer.definitions),
      sound: layers.flatMap((layer) => layer.sound),
      tests: layers.flatMap((layer) => layer.tests),
      decidedByUse: new Set(layers.flatMap((layer) => [...layer.decidedByUse])),
      exports: { ...root.layer.exports, values: layers.flatMap((layer) => layer.exports.values) },
    };
    return { units, whole };
  }

  private checkModule(node: ModuleNode, linking: Linking): CheckedModule {
    const targets = node.edges.map(({ target }) => linking.done.get(target));
    const imported = targets.map((module) => module?.signature);
    const known = this.checked.get(node.parsed);
    if (known?.imported.every((signature, at) => signature === imported[at])) return known;

    const { identity, isLibrary } = node.file;
    const slot = memo(this.slots, identity, () => ({ bit: 1n << BigInt(this.slots.size) }));
    const unit = this.checkInSlot(node, slot, linking);
    const { exports, sound } = unit.layer;
    const doubted = new Set(exports.values.map(({ symbol }) => symbol.id));
    for (const { symbol } of sound) doubted.delete(symbol.id);
    const { path } = node.source;
    const names = moduleNames(node.parsed, exports, { path, isLibrary, doubted });

    const imports = targets.filter((module) => module !== undefined);
    const below = imports.map(({ typesVersion }) => typesVersion);
    const typesVersion = this.versionOf(slot, `${below.join()} ${signatureOfTypes(exports)}`);
    const signature = `${typesVersion} ${path} ${signatureOfNames(node.parsed, exports, names)}`;
    const { bit } = slot;
    const source = { records: exports.records, imports, bit, reach: bit | reachOf(imports) };
    const module = { ...unit, ...source, names, typesVersion, signature, imported };
    this.checked.set(node.parsed, module);
    return module;
  }

  private versionOf(slot: Slot, text: string): number {
    if (slot.types?.text !== text) slot.types = { text, version: ++this.lastVersion };
    return slot.types.version;
  }

  private checkInSlot(node: ModuleNode, slot: Slot, linking: Linking): Unit {
    const { isLibrary, support } = node.file;
    const home: Home = { origin: isLibrary ? "library" : "user", file: node.source.path };
    const outer = support ? extended(this.library, this.supportOf(support)) : this.library;
    const checkFrom = (nextId: number): Unit =>
      this.checkUnit([node], home, { ...outer, nextId }, linking, []);
    const { ids } = slot;
    // Inference takes every type variable from its first id on for its own.
    const ends = node.edges.map(
      ({ target }) => linking.done.get(target)?.layer.exports.nextId ?? 0,
    );
    if (ids !== undefined && ends.every((end) => end <= ids.first)) {
      const unit = checkFrom(ids.first);
      if (unit.layer.exports.nextId <= ids.end) return unit;
    }
    const first = this.nextId;
    const unit = checkFrom(first);
    const { nextId } = unit.layer.exports;
    this.nextId = nextId + (this.options.isForEditor ? nextId - first + SPARE_IDS : 0);
    slot.ids = { first, end: this.nextId };
    return unit;
  }

  private supportOf(sources: readonly SourceFile[]): Environment {
    if (this.support === undefined) {
      const parsed = sources.map((source) => parseFile(source));
      const layer = checkLayer(parsed, { ...this.library, nextId: this.nextId }, LIBRARY);
      this.nextId = layer.exports.nextId;
      this.support = { sources, parsed, layer, mentions: [], links: new Map() };
    }
    return this.support.layer.exports;
  }

  private checkUnit(
    nodes: readonly ModuleNode[],
    home: Home,
    outer: Environment,
    { done, records }: Linking,
    shared: readonly CheckedModule[],
  ): Unit {
    const byFile = new Map<string, FileLinks>();
    const used = new Set(shared);
    for (const { source, edges } of nodes) {
      const links = edges.map(({ syntax, target }) => {
        const module = done.get(target);
        if (module !== undefined) used.add(module);
        return { syntax, module: module?.names };
      });
      byFile.set(source.path, { links, shared: shared.map(({ names }) => names) });
    }
    const values = [...used].flatMap(({ layer }) => layer.exports.values);
    this.namesHandedOver += outer.values.length + values.length;

    const parsed = nodes.map((node) => node.parsed);
    const mentions: Mention[] = [];
    const imports = { byFile, values, records: records.seenThrough([...used]) };
    const kept = this.options.isForEditor ? mentions : undefined;
    const layer = checkLayer(parsed, outer, home, kept, imports);
    return { sources: nodes.map(({ source }) => source), parsed, layer, mentions, links: byFile };
  }
}
