/**
 * Runs the nearley grammar on the tokens of one declaration. Nearley predicts every rule of a
 * symbol; here it is shown only those that can begin with the next token, which is several times
 * faster and accepts the same parses.
 */
import nearley from "nearley";
import type { Token } from "../../grammar/lexer.js";
import compiled from "../../grammar/rizzo.generated.js";
import type { TopLevel } from "../../grammar/tree.js";

/** A terminal is named by its text, or by `%` and its token type. */
export type ParseResult =
  | { readonly kind: "parsed"; readonly declaration: TopLevel }
  | { readonly kind: "stuck"; readonly index: number; readonly expected: ReadonlySet<string> };

type GrammarSymbol = string | { readonly literal: string } | { readonly type: string };
type RuleTable = Record<string, nearley.Rule[]>;

/** The part of a nearley parser that its published types leave out. */
interface Chart {
  readonly table: readonly Column[];
  reportError(): string;
}

/** The parser's state between two tokens. It never changes, so reading can go on from it again. */
export interface Column {
  readonly scannable: readonly { rule: nearley.Rule; dot: number }[];
}

const EMPTY = "";

const grammar = nearley.Grammar.fromCompiled(compiled);
const allRules: RuleTable = grammar.byName;
const terminals = new Set(grammar.rules.flatMap(symbolsOf).flatMap(terminalName));
const firstSets = new Map<string, Set<string>>();
const tables = new Map<string, RuleTable>();

function symbolsOf(rule: nearley.Rule): GrammarSymbol[] {
  return rule.symbols as GrammarSymbol[];
}

function terminalName(symbol: GrammarSymbol): string[] {
  if (typeof symbol === "string") return [];
  return ["literal" in symbol ? symbol.literal : `%${symbol.type}`];
}

/** The terminals that a rule can begin with, and `EMPTY` if it can match nothing. */
function firstOfRule(rule: nearley.Rule): string[] {
  const first: string[] = [];
  for (const symbol of symbolsOf(rule)) {
    const names = typeof symbol === "string" ? [...firstOfName(symbol)] : terminalName(symbol);
    first.push(...names.filter((name) => name !== EMPTY));
    if (!names.includes(EMPTY)) return first;
  }
  return [...first, EMPTY];
}

/** One pass is enough: a rule is left-recursive only directly, and after its empty alternative. */
function firstOfName(name: string): Set<string> {
  const known = firstSets.get(name);
  if (known !== undefined) return known;
  const first = new Set<string>();
  firstSets.set(name, first);
  for (const rule of allRules[name]) firstOfRule(rule).forEach((terminal) => first.add(terminal));
  return first;
}

const ruleStarts = new Map(grammar.rules.map((rule) => [rule, new Set(firstOfRule(rule))]));

function rulesBefore(token: Token): RuleTable {
  const key = terminals.has(token.text) ? token.text : `%${token.type}`;
  let table = tables.get(key);
  if (table === undefined) {
    const names = [key, `%${token.type}`, EMPTY];
    const viable = (rule: nearley.Rule): boolean =>
      names.some((name) => ruleStarts.get(rule)?.has(name));
    const entries = Object.entries(allRules).map(([name, rules]) => [name, rules.filter(viable)]);
    table = Object.fromEntries(entries) as RuleTable;
    tables.set(key, table);
  }
  return table;
}

/** Reads until a token does not fit. `predictsAll` says before which tokens no rule is hidden. */
function run(tokens: readonly Token[], predictsAll: (index: number) => boolean): nearley.Parser {
  let next = 0;
  const lookAhead = (): void => {
    const unfiltered = next >= tokens.length || predictsAll(next);
    grammar.byName = unfiltered ? allRules : rulesBefore(tokens[next]);
  };
  const lexer = {
    reset: (): void => undefined,
    save: (): object => ({}),
    next: (): Token | undefined => {
      const token = tokens[next++];
      lookAhead();
      return token;
    },
  };
  lookAhead();
  const parser = new nearley.Parser(grammar, { lexer: lexer as unknown as nearley.Lexer });
  // Nearley's own report walks every derivation, which can take exponential time.
  (parser as unknown as Chart).reportError = (): string => "";
  try {
    parser.feed("");
  } catch (error) {
    if (!(error instanceof Error && "token" in error)) throw error;
  }
  return parser;
}

/** The tokens finish with one of type `end`. */
export function parseTokens(tokens: readonly Token[]): ParseResult {
  const parser = run(tokens, () => false);
  const index = parser.current;
  if (index === tokens.length) {
    return { kind: "parsed", declaration: parser.results[0] as TopLevel };
  }
  const chart = run(tokens, (at) => at === index) as unknown as Chart;
  return { kind: "stuck", index, expected: expectedAt(chart.table[index]) };
}

export function expectedAt({ scannable }: Column): Set<string> {
  return new Set(scannable.flatMap(({ rule, dot }) => terminalName(symbolsOf(rule)[dot])));
}

export function fitsAt({ scannable }: Column, token: Token): boolean {
  return scannable.some(({ rule, dot }) => {
    const symbol = symbolsOf(rule)[dot];
    if (typeof symbol === "string") return false;
    return "literal" in symbol ? symbol.literal === token.text : symbol.type === token.type;
  });
}

/** Reads one token at a time, for a caller that decides what to do about one that does not fit. */
export class StepParser {
  readonly start: Column;
  private readonly parser: nearley.Parser;
  private readonly pending: Token[] = [];

  constructor() {
    const lexer = {
      reset: (): void => undefined,
      save: (): object => ({}),
      next: (): Token | undefined => this.pending.pop(),
    };
    grammar.byName = allRules;
    this.parser = new nearley.Parser(grammar, { lexer: lexer as unknown as nearley.Lexer });
    this.start = this.latest();
  }

  /** The token must fit. With `next` the step is quicker, but its result serves only that token. */
  step(from: Column, token: Token, next?: Token): Column {
    grammar.byName = next === undefined ? allRules : rulesBefore(next);
    if (from !== this.latest()) this.parser.restore(from as never);
    this.pending.push(token);
    this.parser.feed("");
    return this.latest();
  }

  /** Present if the latest step read the `end` token. */
  declaration(): TopLevel | undefined {
    return this.parser.results?.[0] as TopLevel | undefined;
  }

  private latest(): Column {
    return (this.parser as unknown as Chart).table[this.parser.current];
  }
}

/** Every parse that the bare grammar finds, for the tests that it finds at most one. */
export function allParses(tokens: readonly Token[]): TopLevel[] {
  const parser = run(tokens, () => true);
  return parser.current === tokens.length ? (parser.results as TopLevel[]) : [];
}
