/** The editor sends each group of breakpoints whole, so a group replaces the one before it. */
import type { DebugProtocol } from "@vscode/debugprotocol";
import { cellNumberIn } from "../../interp/debugger/commands/names.js";
import type { Context } from "../../interp/debugger/context.js";
import { nodesOfFunction, nodesOfLine } from "../../interp/debugger/stops.js";
import { forEachNode } from "../../src/ir/walk.js";
import type { Place } from "../../src/support/diagnostics/diagnostic.js";

type Breakpoint = DebugProtocol.Breakpoint;

const refused = (message: string): Breakpoint => ({ verified: false, message });

export class Breakpoints {
  private readonly groups = new Map<string, Breakpoint[]>();

  constructor(private readonly context: Context) {}

  /** A line without code stands for the next one that has some. */
  setLines(file: string | undefined, lines: readonly number[]): Breakpoint[] {
    if (file === undefined) return lines.map(() => refused("This file is not in the program."));
    const { program, stops } = this.context;
    const withCode = this.linesWithCode(file);
    return this.replace(`lines of ${file}`, lines, (wanted) => {
      const line = withCode.find((each) => each >= wanted);
      if (line === undefined) return refused("There is no code at this line or after it.");
      const id = stops.addBreakpoint(`${file}:${line}`, nodesOfLine(program, file, line));
      return { id, verified: true, line };
    });
  }

  setFunctions(names: readonly string[]): Breakpoint[] {
    const { program, stops, definitions } = this.context;
    return this.replace("functions", names, (name) => {
      const spans = definitions.filter((each) => each.name === name).map(({ span }) => span);
      const nodes = nodesOfFunction(program, name, spans);
      if (nodes.length === 0) return refused(`The program uses no function \`${name}\`.`);
      return { id: stops.addBreakpoint(name, nodes), verified: true };
    });
  }

  setCells(words: readonly string[]): Breakpoint[] {
    return this.replace("cells", words, (word) => {
      const cell = cellNumberIn(word);
      if (cell === undefined) return refused(`\`${word}\` is not a cell's number.`);
      return { id: this.context.stops.addWatch(cell), verified: true };
    });
  }

  private replace<T>(
    group: string,
    wanted: readonly T[],
    add: (one: T) => Breakpoint,
  ): Breakpoint[] {
    const old = new Set(this.groups.get(group)?.map(({ id }) => id));
    this.context.stops.remove(({ number }) => old.has(number));
    const added = wanted.map(add);
    this.groups.set(group, added);
    return added;
  }

  private linesWithCode(file: string): number[] {
    const lines = new Set<number>();
    const note = ({ place }: { place: Place }): void => {
      if (place.file === file) lines.add(place.line);
    };
    for (const fn of this.context.program.functions) {
      note(fn);
      forEachNode(fn.body, (node) => {
        if (node.kind !== "loop") note(node);
      });
    }
    return [...lines].sort((left, right) => left - right);
  }
}
