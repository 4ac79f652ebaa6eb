/** Checks each module of a graph as a layer of its own, and then the files that import them. */
import type { FileLinks } from "../../resolve/modules/imports.js";
import type { Mention } from "../../resolve/mentions.js";
import { type ModuleNames, moduleNames } from "../../resolve/modules/module-names.js";
import type { SourceFile } from "../../support/source.js";
import { type Home, LIBRARY } from "../../support/symbols.js";
import { type ParsedFile, parseFile } from "../../syntax/parse.js";
import { type Environment, extended } from "../environment.js";
import { checkLayer, type Layer } from "../layer.js";
import type { ModuleGraph, ModuleNode } from "./graph.js";
import type { RecordEntry } from "../../resolve/names.js";

/** Files that were checked together. */
export interface Unit {
  readonly sources: readonly SourceFile[];
  readonly parsed: readonly ParsedFile[];
  readonly layer: Layer;
  readonly mentions: readonly Mention[];
  /** Its own and those of all that it imports, since a value can come from any of them. */
  readonly records: readonly RecordEntry[];
  readonly links: ReadonlyMap<string, FileLinks>;
}

interface CheckedModule extends Unit {
  readonly names: ModuleNames;
  /** What each of its imports stood for. */
  readonly imported: readonly (CheckedModule | undefined)[];
}

export interface Linked {
  /** In the order of initialisation, so the roots come last. */
  readonly units: readonly Unit[];
  /** The units as one layer, which has the `main` of the roots. */
  readonly whole: Layer;
}

/** Checks programs over one library. It checks a module again only if that or an import changed. */
export class Linker {
  /** How many names have been handed to checks, which measures the work that imports add. */
  namesHandedOver = 0;
  private readonly checked = new WeakMap<ParsedFile, CheckedModule>();
  private support?: Unit;
  /** It only grows, so that modules that were checked at different times share no id. */
  private nextId: number;

  constructor(
    private readonly library: Environment,
    private readonly options: { readonly keepsMentions: boolean },
  ) {
    this.nextId = library.nextId;
  }

  link({ roots, modules, shared, errors }: ModuleGraph, home: Home): Linked {
    const done = new Map<ModuleNode | undefined, CheckedModule>();
    for (const node of modules) done.set(node, this.checkModule(node, done));
    const sharedModules = shared.flatMap((node) => done.get(node) ?? []);
    const root = this.checkUnit(roots, home, this.library, done, sharedModules);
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

  private checkModule(
    node: ModuleNode,
    done: ReadonlyMap<ModuleNode | undefined, CheckedModule>,
  ): CheckedModule {
    const imported = node.edges.map(({ target }) => done.get(target));
    const known = this.checked.get(node.parsed);
    if (known?.imported.every((module, position) => module === imported[position])) return known;

    const { isLibrary, support } = node.file;
    const { path } = node.source;
    const home: Home = { origin: isLibrary ? "library" : "user", file: path };
    const outer = support ? extended(this.library, this.supportOf(support)) : this.library;
    const unit = this.checkUnit([node], home, outer, done, []);
    const { exports, sound } = unit.layer;
    const doubted = new Set(exports.values.map(({ symbol }) => symbol.id));
    for (const { symbol } of sound) doubted.delete(symbol.id);
    const names = moduleNames(node.parsed, exports, { path, isLibrary, doubted });
    const module = { ...unit, names, imported };
    this.checked.set(node.parsed, module);
    return module;
  }

  private supportOf(sources: readonly SourceFile[]): Environment {
    if (this.support === undefined) {
      const parsed = sources.map((source) => parseFile(source));
      const layer = checkLayer(parsed, { ...this.library, nextId: this.nextId }, LIBRARY);
      this.nextId = layer.exports.nextId;
      this.support = { sources, parsed, layer, mentions: [], records: [], links: new Map() };
    }
    return this.support.layer.exports;
  }

  private checkUnit(
    nodes: readonly ModuleNode[],
    home: Home,
    outer: Environment,
    done: ReadonlyMap<ModuleNode | undefined, CheckedModule>,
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

    // Those of a direct import are nearer than those that it imports.
    const direct = new Set([...used].flatMap(({ layer }) => layer.exports.records));
    const indirect = new Set([...used].flatMap((module) => module.records));
    const records = [...[...indirect].filter((record) => !direct.has(record)), ...direct];

    const parsed = nodes.map((node) => node.parsed);
    const mentions: Mention[] = [];
    const layer = checkLayer(
      parsed,
      { ...outer, records: [...outer.records, ...records], nextId: this.nextId },
      home,
      this.options.keepsMentions ? mentions : undefined,
      { byFile, values },
    );
    this.nextId = layer.exports.nextId;
    const sources = nodes.map(({ source }) => source);
    return {
      sources,
      parsed,
      layer,
      mentions,
      links: byFile,
      records: [...records, ...layer.exports.records],
    };
  }
}
