/** The names that are visible while one layer (built-ins, library or program) is resolved. */
import { append, type Chain } from "../../grammar/chain.js";
import type { Range, Word } from "../../grammar/tree.js";
import type { Diagnostic, Span } from "../support/diagnostics/diagnostic.js";
import { nearestName } from "../support/diagnostics/suggest.js";
import { abbreviate } from "../support/diagnostics/wording.js";
import type { Home, SourceSymbol, SymbolKind, ValueSymbol } from "../support/symbols.js";
import { MAX_NESTING, nestingError } from "../syntax/limits.js";
import type { Imports } from "./modules/imports.js";
import type { Entries } from "./modules/module-names.js";
import type { Meaning, Mention } from "./mentions.js";
import type { ConstructorEntry, Names, TypeEntry } from "./names.js";
import type { Variable } from "./resolved.js";
import type { RecordTable } from "./record-table.js";

/** A search compares against every name, so a file full of unknown ones gets only so many. */
const MAX_SUGGESTIONS = 100;

/** By what a message calls them. */
const SYMBOL_KINDS: ReadonlyMap<string, SymbolKind> = new Map([
  ["name", "value"],
  ["type", "type"],
  ["constructor", "constructor"],
]);

/** Whether a layer cannot use this name of a layer below it. */
export function isHiddenFrom({ origin }: Home, name: string): boolean {
  return origin === "user" ? name.startsWith("_") : name === "_";
}

export class Globals {
  readonly values = new Map<string, ValueSymbol>();
  readonly types: Map<string, TypeEntry>;
  readonly constructors: Map<string, ConstructorEntry>;
  /** By the path of each file. */
  readonly imports = new Map<string, Imports>();
  readonly records: RecordTable;
  readonly home: Home;
  readonly damaged: ReadonlySet<string>;
  readonly diagnostics: Diagnostic[];
  readonly warnings: Diagnostic[] = [];
  /** Absent unless an editor asks for them. */
  readonly mentions: Mention[] | undefined;
  nextId: number;
  private suggestionsLeft = MAX_SUGGESTIONS;

  constructor(
    outer: Names,
    records: RecordTable,
    home: Home,
    damaged: Iterable<string>,
    diagnostics: Diagnostic[],
    mentions?: Mention[],
  ) {
    for (const { symbol } of outer.values) {
      if (!isHiddenFrom(home, symbol.name)) this.values.set(symbol.name, symbol);
    }
    this.types = new Map(outer.types.map((entry) => [entry.name, entry]));
    this.constructors = new Map(outer.constructors.map((entry) => [entry.symbol.name, entry]));
    this.records = records;
    this.home = home;
    this.damaged = new Set(damaged);
    this.diagnostics = diagnostics;
    this.mentions = mentions;
    this.nextId = outer.nextId;
  }

  newSymbol<Kind extends SymbolKind>(kind: Kind, name: string): SourceSymbol<Kind> {
    return { kind, id: this.nextId++, name, home: this.home };
  }

  newVariable(name: string, span: Span): Variable {
    return { id: this.nextId++, name, span };
  }

  suggest(name: string, ...candidates: Iterable<string>[]): string | undefined {
    if (this.suggestionsLeft-- <= 0) return undefined;
    const nearest = nearestName(
      name,
      candidates.flatMap((names) => [...names]),
    );
    return nearest === undefined ? undefined : `did you mean \`${nearest}\`?`;
  }
}

/** The state of resolving one declaration. */
export class Scope {
  readonly globals: Globals;
  readonly locate: (range: Range) => Span;
  readonly uses = new Set<number>();
  isDamaged = false;
  /** How many loops enclose the present place, whatever stands between. */
  loopDepth = 0;
  /** The names of the plain `let`s whose values enclose the present place. */
  readonly beingDefined: string[] = [];
  private readonly imports: Imports | undefined;
  private readonly locals = new Map<string, Variable>();
  private readonly shadowed: [name: string, outer: Variable | undefined][] = [];
  private bound: Chain<Variable> = null;
  private readonly reportedNames = new Set<string>();
  private depth = 0;

  constructor(globals: Globals, locate: (range: Range) => Span) {
    this.globals = globals;
    this.locate = locate;
    this.imports = globals.imports.get(locate({ start: 0, end: 0 }).file);
  }

  findValue(name: string): ValueSymbol | undefined {
    const symbol = this.globals.values.get(name);
    return this.find("value", name, symbol && { symbol })?.symbol;
  }

  findType(name: string): TypeEntry | undefined {
    return this.find("type", name, this.globals.types.get(name));
  }

  findConstructor(name: string): ConstructorEntry | undefined {
    return this.find("constructor", name, this.globals.constructors.get(name));
  }

  /**
   * The layer's own names hide the exposed ones, and those hide the library's. A name has no
   * meaning if it has two, or if its declaration did not parse.
   */
  private find<Kind extends SymbolKind>(
    kind: Kind,
    name: string,
    global: Entries[Kind] | undefined,
  ): Entries[Kind] | undefined {
    if (this.globals.damaged.has(name)) return undefined;
    const imported = this.imports?.find(kind, name) ?? [];
    if (imported.length === 0 || global?.symbol.home === this.globals.home) return global;
    if (imported.length > 1) return undefined;
    const [{ entry, module }] = imported;
    this.isDamaged ||= module.doubted.has(entry.symbol.id);
    return entry;
  }

  report = (range: Range, message: string, hint?: string): void => {
    this.isDamaged = true;
    this.globals.diagnostics.push({ severity: "error", span: this.locate(range), message, hint });
  };

  warn(span: Span, message: string, hint: string): void {
    this.globals.warnings.push({ severity: "warning", span, message, hint });
  }

  /** Reports a name once for each declaration, and not at all if its own declaration is damaged. */
  reportUnknown(range: Range, what: string, name: string, hint: () => string | undefined): void {
    this.isDamaged = true;
    if (this.globals.damaged.has(name) || this.reportedNames.has(name)) return;
    this.reportedNames.add(name);
    const kind = SYMBOL_KINDS.get(what);
    if (kind && this.imports?.excuses(kind, name)) return;
    const complaint = kind && this.imports?.complaintAbout(kind, name);
    if (complaint) return this.report(range, complaint.message, complaint.hint);
    this.report(range, `the ${what} \`${abbreviate(name)}\` is not defined`, hint());
  }

  /** Of `Shapes.area`, it is `area` that is mentioned. */
  mention(word: Word, meaning: Meaning): void {
    const { mentions } = this.globals;
    if (mentions === undefined) return;
    const name = word.text.slice(word.text.indexOf(".") + 1);
    // A word that an editor made up has no width, and keeps none.
    const start = Math.max(word.start, word.end - name.length);
    const span = this.locate({ start, end: word.end });
    mentions.push({ name, span, meaning, locals: this.bound });
  }

  local(name: string): Variable | undefined {
    return this.locals.get(name);
  }

  localNames(): Iterable<string> {
    return this.locals.keys();
  }

  bind(variable: Variable): void {
    const { id, name, span } = variable;
    this.globals.mentions?.push({ name, span, meaning: { kind: "local", id }, locals: this.bound });
    this.shadowed.push([name, this.locals.get(name)]);
    this.locals.set(name, variable);
    this.bound = append(this.bound, variable);
  }

  /** The variables bound since a mark that hide another bound since then. */
  reboundSince(mark: number): Variable[] {
    const names = this.shadowed.slice(mark).map(([name]) => name);
    const repeated = new Set<string>();
    const seen = new Set<string>();
    for (const name of names) (seen.has(name) ? repeated : seen).add(name);
    return [...repeated].flatMap((name) => this.locals.get(name) ?? []);
  }

  /** `unbindTo` of this forgets every name that is bound from now on. */
  mark(): number {
    return this.shadowed.length;
  }

  unbindTo(mark: number): void {
    for (const [name, outer] of this.shadowed.splice(mark).reverse()) {
      if (outer === undefined) this.locals.delete(name);
      else this.locals.set(name, outer);
      this.bound = this.bound?.before ?? null;
    }
  }

  descend(range: Range, levels = 1): void {
    this.depth += levels;
    if (this.depth > MAX_NESTING) throw nestingError(this.locate(range));
  }

  ascend(levels = 1): void {
    this.depth -= levels;
  }
}
