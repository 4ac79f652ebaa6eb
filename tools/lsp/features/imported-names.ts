/** What the imports of a file add to its completions. */
import type { Token } from "../../../grammar/lexer.js";
import type { Imports } from "../../../src/resolve/modules/imports.js";
import type { ModuleNames } from "../../../src/resolve/modules/module-names.js";
import type { SourceSymbol } from "../../../src/support/symbols.js";
import type { Cursor } from "../analysis.js";

/** The `Shapes` of a `Shapes.` that ends at the offset. */
export function prefixBefore(offset: number, tokens: readonly Token[]): Token | undefined {
  const dot = tokens.findIndex(({ text, end }) => text === "." && end === offset);
  return dot > 0 && tokens[dot - 1].type === "capitalised" ? tokens[dot - 1] : undefined;
}

export function membersOf(module: ModuleNames | undefined): SourceSymbol[] {
  const tables = module === undefined ? [] : Object.values(module.shown);
  return tables.flatMap((table) => [...table.values()].map(({ symbol }) => symbol));
}

export function exposedBy({ exposed }: Imports): SourceSymbol[] {
  const meanings = [
    ...exposed.value.values(),
    ...exposed.type.values(),
    ...exposed.constructor.values(),
  ];
  return meanings.flatMap((found) => (found.length === 1 ? found[0].entry.symbol : []));
}

/** The module in whose `exposing` list the cursor is. */
export function moduleBeingExposed({ analysis, path, offset }: Cursor): ModuleNames | undefined {
  const link = [...analysis.importsOf(path).modules.values()].find(({ syntax }) => {
    const first = syntax.tree.exposing.at(0);
    return first && syntax.locate(first).start <= offset && offset < syntax.extent.end;
  });
  return link?.module;
}
