/** What the editor has said that it understands. Where it is silent, the protocol's least holds. */
import {
  type ClientCapabilities,
  CompletionItemKind,
  MarkupKind,
  SymbolKind,
} from "vscode-languageserver";

export interface Client {
  readonly hoverFormat: MarkupKind;
  readonly documentationFormat: MarkupKind;
  /** The kinds for a constructor. The protocol's first version has no `EnumMember`. */
  readonly constructorItem: CompletionItemKind;
  readonly constructorSymbol: SymbolKind;
  readonly nestsSymbols: boolean;
  readonly preparesRename: boolean;
  readonly watchesFiles: boolean;
}

/** The editor lists its formats in the order that it prefers them. */
function formatAmong(formats: readonly MarkupKind[] | undefined): MarkupKind {
  return formats?.find(MarkupKind.is) ?? MarkupKind.PlainText;
}

export function clientOf({ textDocument, workspace }: ClientCapabilities = {}): Client {
  const { hover, completion, documentSymbol, rename } = textDocument ?? {};
  // An editor that lists its kinds promises to cope with any other.
  const takesAnyItem = completion?.completionItemKind?.valueSet !== undefined;
  const takesAnySymbol = documentSymbol?.symbolKind?.valueSet !== undefined;
  return {
    hoverFormat: formatAmong(hover?.contentFormat),
    documentationFormat: formatAmong(completion?.completionItem?.documentationFormat),
    constructorItem: takesAnyItem ? CompletionItemKind.EnumMember : CompletionItemKind.Constructor,
    constructorSymbol: takesAnySymbol ? SymbolKind.EnumMember : SymbolKind.Constructor,
    nestsSymbols: documentSymbol?.hierarchicalDocumentSymbolSupport ?? false,
    preparesRename: rename?.prepareSupport ?? false,
    watchesFiles: workspace?.didChangeWatchedFiles?.dynamicRegistration ?? false,
  };
}
