/** From the text of a `.rcir` file to a program. Every place in it is a line of that file. */
import { CompileError, type Span } from "../../support/diagnostics/diagnostic.js";
import { nearestName } from "../../support/diagnostics/suggest.js";
import { startOfFile } from "../../support/locator.js";
import type { SourceFile } from "../../support/source.js";
import type { CellPool, Global, IrFunction, Program, ValueRepr } from "../ir.js";
import { MAX_CELL_WORDS, MEMORY_MODES, MIN_CELL_WORDS } from "../memory.js";
import { heldRows } from "../analysis/held-rows.js";
import { CHANNELS, type CallRow, type ChannelRow } from "../outside.js";
import { Declarations, readValueRepr } from "./declarations.js";
import { FunctionReader } from "./functions.js";
import { FORMAT_VERSION, STEP_MODE_WORDS } from "./header.js";
import { type Line, Lines, quoted } from "./line.js";
import { readRow } from "./rows.js";

const KEYWORDS = [
  "fun",
  "library",
  "shape",
  "constant",
  "global",
  "main",
  "call",
  "channel",
  "channels",
  "step",
  "memory",
] as const;

/** A function that the machine itself calls, with no arguments. */
interface Root {
  readonly name: string;
  readonly result: ValueRepr;
  readonly span: Span;
}

function readPool(line: Line): CellPool | undefined {
  if (line.expect(...MEMORY_MODES) === "eager") return undefined;
  line.expect("words");
  const cellWords = line.number("the size of a cell", MIN_CELL_WORDS, MAX_CELL_WORDS);
  if (!line.accept("limit")) return { cellWords };
  return { cellWords, heapLimit: line.number("a heap limit", 1, Number.MAX_SAFE_INTEGER) };
}

class ProgramReader {
  private readonly declarations = new Declarations();
  private readonly functions = new Map<string, IrFunction>();
  private readonly globals = new Map<string, Global>();
  private readonly roots: Root[] = [];
  private readonly flags = new Set<string>();
  private readonly rows: (CallRow | ChannelRow)[] = [];
  private main: string | undefined;
  private pool: CellPool | undefined;

  constructor(private readonly lines: Lines) {}

  read(path: string): Program {
    for (let line = this.lines.next(); line; line = this.lines.next()) {
      this.declaration(line);
      line.end();
    }
    if (this.main === undefined) {
      throw new CompileError(startOfFile(path), "no `main` line names the function to run");
    }
    this.checkMentions();
    this.checkRoots();
    const { flags } = this;
    const functions = [...this.functions.values()];
    return {
      functions,
      globals: [...this.globals.values()],
      main: this.main,
      outside: heldRows(functions, this.rows),
      pool: this.pool,
      packing: this.declarations.packing,
      stepMode: {
        reachOnly: flags.has(STEP_MODE_WORDS.reachOnly),
        shareLaters: flags.has(STEP_MODE_WORDS.shareLaters),
        indirections: flags.has(STEP_MODE_WORDS.indirections),
        dropHeads: flags.has(STEP_MODE_WORDS.dropHeads),
      },
    };
  }

  private declaration(line: Line): void {
    const keyword = line.expect(...KEYWORDS);
    switch (keyword) {
      case "fun":
        return this.function(line, "user");
      case "library":
        line.expect("fun");
        return this.function(line, "library");
      case "shape":
        return this.declarations.declareShape(line);
      case "constant":
        return this.declarations.declareConstant(line);
      case "global":
        return this.global(line);
      case "main":
        if (this.main !== undefined) line.fail("the program already has a `main`");
        this.main = this.root(line, "int");
        return;
      case "call":
      case "channel":
        this.rows.push(readRow(line, keyword));
        return;
      // Version 1 has no tables, and names the channels of standard input on one line.
      case "channels":
        while (line.peek() !== "") this.rows.push(CHANNELS[line.expect("console", "keyboard")]);
        return;
      case "step":
        return this.readFlags(line, Object.values(STEP_MODE_WORDS));
      case "memory":
        this.pool = readPool(line);
        return;
    }
  }

  private readFlags(line: Line, choices: readonly string[]): void {
    while (line.peek() !== "") this.flags.add(line.expect(...choices));
  }

  private function(line: Line, origin: IrFunction["origin"]): void {
    if (this.functions.has(line.peek())) {
      line.fail(`the function ${quoted(line.next("a name"))} is defined twice`);
    }
    const fn = new FunctionReader(this.lines, this.declarations).read(line, origin);
    this.functions.set(fn.name, fn);
  }

  private global(line: Line): void {
    const name = line.name("the name of a global");
    if (this.globals.has(name)) line.fail(`the global ${quoted(name)} is declared twice`);
    line.expect(":");
    const repr = readValueRepr(line);
    line.expect("=");
    this.globals.set(name, { name, repr, initialiser: this.root(line, repr) });
  }

  private root(line: Line, result: ValueRepr): string {
    const name = this.declarations.mention(line, line.name("a function"), false);
    this.roots.push({ name, result, span: line.wordSpan });
    return name;
  }

  private checkMentions(): void {
    for (const { name, span, asValue } of this.declarations.mentions) {
      const fn = this.functions.get(name);
      if (!fn) {
        const nearest = nearestName(name, this.functions.keys());
        const hint = nearest && `did you mean \`${nearest}\`?`;
        throw new CompileError(span, `there is no function ${quoted(name)}`, hint);
      }
      if (
        asValue &&
        (fn.borrowed.includes(true) || fn.results.length > 1 || fn.params.length === 0)
      ) {
        const hint = "such a function has parameters, borrows none, and gives one result";
        throw new CompileError(span, `${quoted(name)} cannot be used as a value`, hint);
      }
    }
  }

  private checkRoots(): void {
    for (const { name, result, span } of this.roots) {
      const { params, results } = this.functions.get(name)!;
      if (params.length === 0 && results.join() === result) continue;
      throw new CompileError(span, `${quoted(name)} must take nothing and give one \`${result}\``);
    }
  }
}

/** Throws `CompileError`. The result has not been through the checker: see `load.ts`. */
export function parseIr(source: SourceFile): Program {
  const lines = new Lines(source);
  const first = lines.next();
  if (!first?.accept("rcir")) {
    throw new CompileError(
      first?.span ?? startOfFile(source.path),
      `this is not a whole program, which would start with \`rcir ${FORMAT_VERSION}\``,
      "`rizzo ir FILE --all` prints one; without --all, the library and the shapes are left out",
    );
  }
  if (!["1", String(FORMAT_VERSION)].includes(first.next("a version"))) {
    first.fail(
      `only versions 1 and ${FORMAT_VERSION} can be read`,
      "print it again with `rizzo ir FILE --all`",
    );
  }
  first.end();
  return new ProgramReader(lines).read(source.path);
}
