/** The outline of a file. */
import { type DocumentSymbol, type SymbolInformation, SymbolKind } from "vscode-languageserver";
import type { Word } from "../../../grammar/tree.js";
import type { Span } from "../../../src/support/diagnostics/diagnostic.js";
import type { Located } from "../../../src/syntax/parse.js";
import { printType } from "../../../src/types/print.js";
import type { Analysis } from "../analysis.js";

export function symbolsOf(
  analysis: Analysis,
  path: string,
  constructorKind: SymbolKind,
): DocumentSymbol[] {
  // A name that is `_`, or only a guess, is no occurrence, and so gives no symbol.
  const entities = new Map(
    analysis.names.inFile(path).map(({ span, entity }) => [span.start, entity]),
  );

  function symbolsFor({ tree, extent, locate }: Located): DocumentSymbol[] {
    function symbol(name: Word, kind: SymbolKind, whole: Span): DocumentSymbol[] {
      const span = locate(name);
      const entity = entities.get(span.start);
      if (entity?.name !== name.text) return [];
      const detail = entity.type && printType(entity.type);
      const [range, selectionRange] = [analysis.rangeOf(whole), analysis.rangeOf(span)];
      return [{ name: name.text, kind, detail, range, selectionRange }];
    }

    if (tree.kind !== "type") {
      const isFunction = tree.kind === "function" || tree.value.kind === "lambda";
      const kind = isFunction ? SymbolKind.Function : SymbolKind.Constant;
      return symbol(tree.name, kind, extent);
    }
    if (tree.form === "record") {
      const children = tree.fields.flatMap(({ name }) =>
        symbol(name, SymbolKind.Field, locate(name)),
      );
      return symbol(tree.name, SymbolKind.Class, extent).map((type) => ({ ...type, children }));
    }
    const children = (tree.form === "variants" ? tree.variants : []).flatMap(({ name }) =>
      symbol(name, constructorKind, locate(name)),
    );
    return symbol(tree.name, SymbolKind.Enum, extent).map((type) => ({ ...type, children }));
  }

  return analysis.syntaxOf(path).declarations.flatMap(symbolsFor);
}

/** For an editor that takes no tree. */
export function flattened(
  symbols: readonly DocumentSymbol[],
  uri: string,
  containerName?: string,
): SymbolInformation[] {
  return symbols.flatMap(({ name, kind, range, children = [] }) => [
    { name, kind, location: { uri, range }, containerName },
    ...flattened(children, uri, name),
  ]);
}
