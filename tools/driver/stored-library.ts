/**
 * The checked library as the build stores it: a line of JSON for all but the definitions, then a
 * line for each of those. A command parses only the definitions that its program can reach, so a
 * larger library does not start more slowly.
 */
import type { SourceFile } from "../../src/support/source.js";
import { checkProgram } from "../../src/types/check.js";
import type { CheckedLibrary, CheckedProgram, CheckOptions } from "../../src/types/check.js";
import type { Definition, Expression } from "../../src/types/typed.js";
import { children } from "../../src/types/walk.js";

interface Index extends Omit<CheckedLibrary, "definitions"> {
  /** The binder of each line that follows. */
  readonly ids: readonly number[];
  /** Those that are not functions, and so may have an effect although nothing names them. */
  readonly valueIds: readonly number[];
}

export interface Library {
  readonly sources: readonly SourceFile[];
  whole(): CheckedLibrary;
  /** The program may hold, of the library's definitions, only those that it can reach. */
  check(files: readonly SourceFile[], options: CheckOptions): CheckedProgram;
}

const LINE_FEED = 0x0a;
const UTF8 = new TextDecoder();

export function encodeLibrary({ definitions, ...rest }: CheckedLibrary): string {
  const values = definitions.filter(({ value }) => value.kind !== "lambda");
  const idOf = ({ binder }: Definition): number => binder.id;
  const index: Index = { ...rest, ids: definitions.map(idOf), valueIds: values.map(idOf) };
  return [index, ...definitions].map((part) => `${JSON.stringify(part)}\n`).join("");
}

function linesOf(bytes: Uint8Array): Uint8Array[] {
  const lines: Uint8Array[] = [];
  for (let start = 0, end; (end = bytes.indexOf(LINE_FEED, start)) >= 0; start = end + 1) {
    lines.push(bytes.subarray(start, end));
  }
  return lines;
}

function addGlobalsOf(root: Expression, ids: Set<number>): void {
  const waiting = [root];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    if (next.kind === "global") ids.add(next.id);
    for (const child of children(next)) waiting.push(child);
  }
}

export function decodeLibrary(bytes: Uint8Array): Library {
  const [first, ...lines] = linesOf(bytes);
  const { ids, valueIds, ...rest } = JSON.parse(UTF8.decode(first)) as Index;
  const parse = (line: Uint8Array): Definition => JSON.parse(UTF8.decode(line)) as Definition;

  function reachableFrom(definitions: readonly Definition[]): Definition[] {
    const lineOf = new Map(ids.map((id, position) => [id, lines[position]]));
    const named = new Set(valueIds);
    for (const { value } of definitions) addGlobalsOf(value, named);
    const reached = new Map<number, Definition>();
    // Each definition adds the globals that it names to the set being iterated.
    for (const id of named) {
      const line = lineOf.get(id);
      if (line === undefined) continue;
      const definition = parse(line);
      reached.set(id, definition);
      addGlobalsOf(definition.value, named);
    }
    return ids.flatMap((id) => reached.get(id) ?? []);
  }

  return {
    sources: rest.sources,
    whole: () => ({ ...rest, definitions: lines.map(parse) }),
    check(files, options) {
      const { program, ...found } = checkProgram(files, { ...rest, definitions: [] }, options);
      if (!program) return found;
      const definitions = [...reachableFrom(program.definitions), ...program.definitions];
      return { ...found, program: { ...program, definitions } };
    },
  };
}
