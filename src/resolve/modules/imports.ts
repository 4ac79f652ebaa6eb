/** The names that the imports of one file bring, and what to say when one is missing. */
import type { ImportSyntax, Range, Word } from "../../../grammar/tree.js";
import type { Diagnostic } from "../../support/diagnostics/diagnostic.js";
import { abbreviate, listAlternatives } from "../../support/diagnostics/wording.js";
import { memo } from "../../support/memo.js";
import type { SymbolKind } from "../../support/symbols.js";
import type { Located } from "../../syntax/parse.js";
import type { Mention } from "../mentions.js";
import { defaultModuleName, type Entries, importedPath, type ModuleNames } from "./module-names.js";

export interface Link {
  readonly syntax: Located<ImportSyntax>;
  /** Absent if it could not be loaded, which has its own error. */
  readonly module?: ModuleNames;
}

export interface FileLinks {
  readonly links: readonly Link[];
  /** Modules that the command line names too, so that their names need no prefix. */
  readonly shared: readonly ModuleNames[];
}

/** Where findings go. */
export interface ImportContext {
  readonly diagnostics: Diagnostic[];
  readonly mentions: Mention[] | undefined;
  suggest(name: string, ...candidates: Iterable<string>[]): string | undefined;
}

export interface Found<Kind extends SymbolKind> {
  readonly entry: Entries[Kind];
  readonly module: ModuleNames;
}

type Complaint = Pick<Diagnostic, "message" | "hint">;
type Exposed = { readonly [Kind in SymbolKind]: Map<string, Found<Kind>[]> };

const LISTED_MEMBERS = 8;

/** `Shapes.area` has the prefix `Shapes`. */
function split(name: string): { prefix?: string; member: string } {
  const dot = name.indexOf(".");
  return dot < 0 ? { member: name } : { prefix: name.slice(0, dot), member: name.slice(dot + 1) };
}

export class Imports {
  /** By the prefix that each has in this file. */
  readonly modules = new Map<string, Link>();
  /** More than one meaning of a name is an error where the name is used. */
  readonly exposed: Exposed = { value: new Map(), type: new Map(), constructor: new Map() };
  /** The exposed names that have an error already. */
  private readonly failed = new Set<string>();
  private hasFailedType = false;

  constructor(
    { links, shared }: FileLinks,
    private readonly context: ImportContext,
  ) {
    for (const link of links) {
      this.name(link);
      for (const word of link.syntax.tree.exposing) this.exposeWord(word, link);
    }
    const explicit = new Set(links.flatMap(({ syntax }) => syntax.tree.exposing.map(textOf)));
    for (const module of shared) {
      for (const kind of ["value", "type", "constructor"] as const) {
        for (const [name, entry] of module.shown[kind]) {
          if (!explicit.has(name)) this.expose(kind, name, { entry, module });
        }
      }
    }
  }

  /** The meanings of a name, with or without a prefix. */
  find<Kind extends SymbolKind>(kind: Kind, name: string): readonly Found<Kind>[] {
    const { prefix, member } = split(name);
    if (prefix === undefined) return this.exposed[kind].get(name) ?? [];
    const module = this.modules.get(prefix)?.module;
    const entry = module?.shown[kind].get(member);
    return module && entry ? [{ entry, module }] : [];
  }

  /** Whether an error elsewhere may be why this name is not found. */
  excuses(kind: SymbolKind, name: string): boolean {
    const { prefix, member } = split(name);
    if (prefix === undefined) {
      return this.failed.has(name) || (kind === "constructor" && this.hasFailedType);
    }
    const link = this.modules.get(prefix);
    return link !== undefined && (link.module?.mayDefine(member) ?? true);
  }

  /** Why a name has no single meaning. Nothing if the imports have no bearing on it. */
  complaintAbout(kind: SymbolKind, name: string): Complaint | undefined {
    const { prefix, member } = split(name);
    if (prefix === undefined) return this.ambiguity(kind, name) ?? this.lacksPrefix(kind, name);
    const module = this.modules.get(prefix)?.module;
    return module ? this.missingMember(kind, member, module) : this.unknownPrefix(kind, prefix);
  }

  private report({ syntax }: Link, range: Range, complaint: Complaint): void {
    this.context.diagnostics.push({ severity: "error", span: syntax.locate(range), ...complaint });
  }

  private name(link: Link): void {
    const { alias, path } = link.syntax.tree;
    const prefix =
      alias?.text ?? defaultModuleName(importedPath(link.syntax).replace(/\.rizz$/, ""));
    const hint = `name it with \`as\`: \`import ${abbreviate(path.text)} as Name\``;
    if (prefix === undefined) {
      const message = "the last part of this path does not make a module's name";
      if (link.module) this.report(link, path, { message, hint });
      return;
    }
    const earlier = this.modules.get(prefix);
    if (earlier?.module === undefined) {
      this.modules.set(prefix, link);
    } else if (link.module !== undefined && link.module !== earlier.module) {
      const message = `\`${prefix}\` already names the module on line ${earlier.syntax.extent.line}`;
      this.report(link, alias ?? path, { message, hint });
    }
  }

  private exposeWord(word: Word, link: Link): void {
    const { module, syntax } = link;
    const name = word.text;
    const kind = /^[A-Z]/.test(name) ? "type" : "value";
    const entry = module?.shown[kind].get(name);
    const meaning = entry?.symbol ?? { kind: "unknown" };
    this.context.mentions?.push({ name, span: syntax.locate(word), meaning, locals: null });
    if (module === undefined || entry === undefined) {
      this.failed.add(name);
      this.hasFailedType ||= kind === "type";
      if (module?.mayDefine(name) === false) {
        this.report(link, word, this.missingMember(kind, name, module));
      }
      return;
    }
    const rival = this.find(kind, name).find((found) => found.module !== module)?.module;
    if (rival !== undefined) {
      this.failed.add(name);
      this.report(link, word, {
        message: `\`${name}\` is exposed by both ${rival.path} and ${module.path}`,
        hint: `take it out of one \`exposing\`, and write \`${this.qualified(name, module)}\` for that one`,
      });
    }
    this.expose(kind, name, { entry, module });
    for (const constructor of module.constructorsOf.get(name) ?? []) {
      this.expose("constructor", constructor.symbol.name, { entry: constructor, module });
    }
  }

  private expose<Kind extends SymbolKind>(kind: Kind, name: string, found: Found<Kind>): void {
    const others = memo(this.exposed[kind], name, () => []);
    const same = others.findIndex(({ module }) => module === found.module);
    others[same < 0 ? others.length : same] = found;
  }

  private qualified(name: string, module: ModuleNames): string {
    const prefix = [...this.modules].find(([, link]) => link.module === module)?.[0];
    return `${prefix ?? defaultModuleName(module.path.replace(/\.rizz$/, "")) ?? "Name"}.${name}`;
  }

  private ambiguity(kind: SymbolKind, name: string): Complaint | undefined {
    const modules = this.find(kind, name).map(({ module }) => module);
    if (modules.length < 2) return undefined;
    const choices = modules.map((module) => `\`${this.qualified(name, module)}\``);
    return {
      message: `\`${name}\` is ambiguous: it may be that of ${listAlternatives(modules.map(({ path }) => path))}`,
      hint: `write ${listAlternatives(choices)}`,
    };
  }

  private lacksPrefix(kind: SymbolKind, name: string): Complaint | undefined {
    const modules = [...this.modules.values()].flatMap(({ module }) => module ?? []);
    const owner = modules.find(({ shown }) => shown[kind].has(name));
    if (owner === undefined) {
      const hider = modules.find(({ hidden }) => hidden[kind].has(name));
      return hider && this.missingMember(kind, name, hider);
    }
    const exposed = (kind === "constructor" ? typeOfConstructor(name, owner) : undefined) ?? name;
    return {
      message: `the ${kind === "value" ? "name" : kind} \`${name}\` is not defined`,
      hint: `write \`${this.qualified(name, owner)}\`, or add \`exposing (${exposed})\` to its import`,
    };
  }

  private unknownPrefix(kind: SymbolKind, prefix: string): Complaint | undefined {
    const message = `no module is imported as \`${abbreviate(prefix)}\``;
    const renamed = [...this.modules].find(
      ([, { syntax }]) => defaultModuleName(importedPath(syntax)) === prefix,
    );
    if (renamed) return { message, hint: `its import names it \`${renamed[0]}\`, so write that` };
    const hint = this.context.suggest(prefix, this.modules.keys());
    // `List.map` and the like are better answered with the library's own name for them.
    if (hint === undefined && kind === "value") return undefined;
    return { message, hint: hint ?? importHint(prefix) };
  }

  private missingMember(kind: SymbolKind, name: string, module: ModuleNames): Complaint {
    const { path, isLibrary } = module;
    const hiding = module.hidden[kind].get(name);
    if (hiding === undefined) {
      const message = `${path} has no ${kind} \`${abbreviate(name)}\``;
      return { message, hint: this.memberHint(kind, name, module) };
    }
    const { attribute, owner } = hiding;
    const remedy = isLibrary ? "" : `, or remove \`${attribute}\` from \`${owner}\` there`;
    if (attribute === "@private") {
      const hint = `use the module's public names${remedy}`;
      return { message: `\`${name}\` is private to ${path}`, hint };
    }
    return {
      message: `the type \`${owner}\` is opaque, so its constructor \`${name}\` is hidden outside ${path}`,
      hint: `use the module's functions to make and read one${remedy}`,
    };
  }

  private memberHint(kind: SymbolKind, name: string, module: ModuleNames): string {
    const { shown } = module;
    const owner = kind === "type" ? typeOfConstructor(name, module) : undefined;
    if (owner) return `\`${name}\` is a constructor, which comes with its type; write \`${owner}\``;
    if (kind === "constructor" && shown.type.has(name)) {
      return `\`${name}\` is a type, not one of its values`;
    }
    const names = [...shown[kind].keys()];
    if (names.length === 0) return `it has no public ${kind}s`;
    const listed = names.slice(0, LISTED_MEMBERS).map((each) => `\`${each}\``);
    if (names.length > listed.length) listed.push(`${names.length - listed.length} others`);
    return this.context.suggest(name, names) ?? `choose from ${listAlternatives(listed)}`;
  }
}

export function importHint(prefix: string): string {
  const path = abbreviate(prefix.replace(/(?<=[a-z])[A-Z]/g, "_$&").toLowerCase());
  return `start the file with \`import "${path}"\`, or with \`import "std/${path}"\` for a module of the library`;
}

function textOf({ text }: Word): string {
  return text;
}

function typeOfConstructor(name: string, { shown }: ModuleNames): string | undefined {
  const result = shown.constructor.get(name)?.result;
  return result?.kind === "constructed" ? result.symbol.name : undefined;
}
