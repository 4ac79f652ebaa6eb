/** Connects the protocol's messages to the functions that answer them. */
import {
  type Connection,
  DidChangeWatchedFilesNotification,
  LSPErrorCodes,
  MessageType,
  ResponseError,
  type ServerCapabilities,
  ShowMessageNotification,
  type TextDocumentIdentifier,
  type TextDocumentPositionParams,
  TextDocuments,
  TextDocumentSyncKind,
} from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Analysis, Cursor } from "./analysis.js";
import { type Client, clientOf } from "./client.js";
import { completionsAt } from "./features/completion.js";
import { formattingEdits } from "./features/formatting.js";
import { Hints } from "./features/hints.js";
import type { Host } from "./host.js";
import { hoverAt } from "./features/hover.js";
import { definitionAt, highlightsAt, referencesAt } from "./features/navigation.js";
import { Publisher } from "./publisher.js";
import { prepareRename, rename } from "./features/rename.js";
import { LEGEND, semanticTokensOf } from "./features/semantic-tokens.js";
import { flattened, symbolsOf } from "./features/symbols.js";
import { Workspace } from "./workspace.js";

const CAPABILITIES: ServerCapabilities = {
  positionEncoding: "utf-16",
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  documentHighlightProvider: true,
  documentSymbolProvider: true,
  completionProvider: { triggerCharacters: ["."] },
  semanticTokensProvider: { legend: LEGEND, full: true },
  inlayHintProvider: true,
  documentFormattingProvider: true,
};

export function serve(connection: Connection, host: Host): void {
  const workspace = new Workspace(host);
  const hints = new Hints(workspace, host);
  const publisher = new Publisher(connection, workspace, host);
  let client = clientOf();
  connection.onInitialize((params) => {
    client = clientOf(params.capabilities);
    const folders = params.workspaceFolders?.map(({ uri }) => uri);
    workspace.folders = folders ?? (params.rootUri ? [params.rootUri] : []);
    const renameProvider = client.preparesRename ? { prepareProvider: true } : true;
    const capabilities = { ...CAPABILITIES, renameProvider };
    return { capabilities, serverInfo: { name: "rizzo", version: host.version } };
  });
  connection.onShutdown(() => publisher.cancel());
  connection.onInitialized(() => {
    if (!client.watchesFiles) return;
    const watchers = [{ globPattern: "**/*.rizz" }];
    // If the editor declines, included files are still read again at each save.
    connection.client
      .register(DidChangeWatchedFilesNotification.type, { watchers })
      .catch(() => undefined);
  });
  followDocuments(connection, workspace, hints, publisher);
  answerRequests(connection, workspace, hints, () => client);
  connection.listen();
}

function followDocuments(
  connection: Connection,
  workspace: Workspace,
  hints: Hints,
  publisher: Publisher,
): void {
  let knownProblems: readonly string[] = [];
  const reread = (): void => {
    const problems = workspace.rereadSaved();
    for (const message of problems.filter((problem) => !knownProblems.includes(problem))) {
      void connection.sendNotification(ShowMessageNotification.type, {
        type: MessageType.Warning,
        message,
      });
    }
    knownProblems = problems;
    publisher.publishSoon();
  };

  const documents = new TextDocuments(TextDocument);
  documents.onDidOpen(reread);
  documents.onDidSave(reread);
  connection.onDidChangeWatchedFiles(reread);
  documents.onDidChangeContent(({ document }) => {
    workspace.update(document);
    publisher.publishSoon();
  });
  documents.onDidClose(({ document: { uri } }) => {
    workspace.close(uri);
    hints.forget(uri);
    publisher.clear(uri);
    reread();
  });
  documents.listen(connection);
}

function answerRequests(
  connection: Connection,
  workspace: Workspace,
  hints: Hints,
  client: () => Client,
): void {
  /** A request about a document that is not open is answered with null. */
  function atCursor<Params extends TextDocumentPositionParams, Result>(
    answer: (cursor: Cursor, params: Params) => Result | undefined,
  ): (params: Params) => Result | null {
    return (params) => {
      const cursor = workspace.cursorAt(params);
      return (cursor && answer(cursor, params)) ?? null;
    };
  }

  function inFile<Result>(
    answer: (analysis: Analysis, path: string, uri: string) => Result,
    otherwise: Result,
  ): (params: { textDocument: TextDocumentIdentifier }) => Result {
    return ({ textDocument }) => {
      const file = workspace.fileAt(textDocument.uri);
      return file === undefined
        ? otherwise
        : answer(workspace.analysisOf(file), file.path, file.uri);
    };
  }

  connection.onHover(atCursor((cursor) => hoverAt(cursor, client().hoverFormat)));
  connection.onCompletion(atCursor((cursor) => completionsAt(cursor, client())));
  connection.onDocumentHighlight(atCursor(highlightsAt));
  connection.onDefinition(atCursor((cursor) => definitionAt(cursor, workspace)));
  connection.onReferences(
    atCursor((cursor, { context }) => referencesAt(cursor, workspace, context.includeDeclaration)),
  );
  connection.onPrepareRename(atCursor((cursor) => prepareRename(cursor, workspace)));
  connection.onRenameRequest(atCursor((cursor, { newName }) => rename(cursor, newName, workspace)));
  connection.onDocumentSymbol(
    inFile((analysis, path, uri) => {
      const symbols = symbolsOf(analysis, path, client().constructorSymbol);
      return client().nestsSymbols ? symbols : flattened(symbols, uri);
    }, []),
  );
  connection.onDocumentFormatting(({ textDocument }) => {
    const file = workspace.fileAt(textDocument.uri);
    return file === undefined ? null : formattingEdits(file);
  });
  connection.languages.semanticTokens.on(inFile(semanticTokensOf, { data: [] }));
  connection.languages.inlayHint.on(async ({ textDocument, range }) => {
    const file = workspace.fileAt(textDocument.uri);
    if (file === undefined) return null;
    const found = await hints.within(file, range, client().hoverFormat);
    return found ?? new ResponseError(LSPErrorCodes.ContentModified, "the document has changed");
  });
}
