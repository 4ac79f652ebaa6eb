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
import { completionsAt } from "./completion.js";
import { diagnosticsOf } from "./diagnostics.js";
import { Hints } from "./hints.js";
import type { Host } from "./host.js";
import { hoverAt } from "./hover.js";
import { definitionAt, highlightsAt, referencesAt } from "./navigation.js";
import { prepareRename, rename } from "./rename.js";
import { LEGEND, semanticTokensOf } from "./semantic-tokens.js";
import { symbolsOf } from "./symbols.js";
import { type OpenFile, Workspace } from "./workspace.js";

/** Changes that arrive together are checked once. */
const CHECK_DELAY_MS = 10;

const CAPABILITIES: ServerCapabilities = {
  positionEncoding: "utf-16",
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  documentHighlightProvider: true,
  documentSymbolProvider: true,
  completionProvider: {},
  renameProvider: { prepareProvider: true },
  semanticTokensProvider: { legend: LEGEND, full: true },
  inlayHintProvider: true,
};

export function serve(connection: Connection, host: Host): void {
  const workspace = new Workspace(host);
  const hints = new Hints(workspace, host);
  let canWatchFiles = false;
  connection.onInitialize(({ capabilities }) => {
    canWatchFiles = capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration ?? false;
    return { capabilities: CAPABILITIES, serverInfo: { name: "rizzo", version: host.version } };
  });
  connection.onInitialized(() => {
    if (!canWatchFiles) return;
    const watchers = [{ globPattern: "**/*.rizz" }];
    // If the editor declines, included files are still read again at each save.
    connection.client
      .register(DidChangeWatchedFilesNotification.type, { watchers })
      .catch(() => undefined);
  });
  followDocuments(connection, workspace, hints);
  answerRequests(connection, workspace, hints);
  connection.listen();
}

function followDocuments(connection: Connection, workspace: Workspace, hints: Hints): void {
  const checkSoon = createPublisher(connection, workspace);
  let knownProblems: readonly string[] = [];
  const reread = (): void => {
    const problems = workspace.rereadIncluded();
    for (const message of problems.filter((problem) => !knownProblems.includes(problem))) {
      void connection.sendNotification(ShowMessageNotification.type, {
        type: MessageType.Warning,
        message,
      });
    }
    knownProblems = problems;
    checkSoon();
  };

  const documents = new TextDocuments(TextDocument);
  documents.onDidOpen(reread);
  documents.onDidSave(reread);
  connection.onDidChangeWatchedFiles(reread);
  documents.onDidChangeContent(({ document }) => {
    workspace.update(document);
    checkSoon();
  });
  documents.onDidClose(({ document: { uri } }) => {
    workspace.close(uri);
    hints.forget(uri);
    void connection.sendDiagnostics({ uri, diagnostics: [] });
    reread();
  });
  documents.listen(connection);
}

/** Gives a function that soon sends the diagnostics of each document whose program has changed. */
function createPublisher(connection: Connection, workspace: Workspace): () => void {
  const published = new WeakMap<OpenFile, Analysis>();
  let timer: ReturnType<typeof setTimeout> | undefined;

  function publish(file: OpenFile): void {
    const analysis = workspace.analysisOf(file);
    if (published.get(file) === analysis) return;
    published.set(file, analysis);
    const { uri, version, path } = file;
    void connection.sendDiagnostics({ uri, version, diagnostics: diagnosticsOf(analysis, path) });
  }

  function publishAll(): void {
    for (const file of workspace.files) {
      // One file that cannot be checked, as when the stack is too small, must not end the server.
      try {
        publish(file);
      } catch (error) {
        connection.console.error(`cannot check ${file.uri}: ${String(error)}`);
      }
    }
  }

  return () => {
    clearTimeout(timer);
    // A request that comes with the change outlasts the first wait. The second lets its answer out.
    timer = setTimeout(() => (timer = setTimeout(publishAll, CHECK_DELAY_MS)), CHECK_DELAY_MS);
  };
}

function answerRequests(connection: Connection, workspace: Workspace, hints: Hints): void {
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
    answer: (analysis: Analysis, path: string) => Result,
    otherwise: Result,
  ): (params: { textDocument: TextDocumentIdentifier }) => Result {
    return ({ textDocument }) => {
      const file = workspace.fileAt(textDocument.uri);
      return file === undefined ? otherwise : answer(workspace.analysisOf(file), file.path);
    };
  }

  connection.onHover(atCursor(hoverAt));
  connection.onCompletion(atCursor(completionsAt));
  connection.onDocumentHighlight(atCursor(highlightsAt));
  connection.onDefinition(atCursor((cursor) => definitionAt(cursor, workspace)));
  connection.onReferences(
    atCursor((cursor, { context }) => referencesAt(cursor, workspace, context.includeDeclaration)),
  );
  connection.onPrepareRename(atCursor((cursor) => prepareRename(cursor, workspace)));
  connection.onRenameRequest(atCursor((cursor, { newName }) => rename(cursor, newName, workspace)));
  connection.onDocumentSymbol(inFile(symbolsOf, []));
  connection.languages.semanticTokens.on(inFile(semanticTokensOf, { data: [] }));
  connection.languages.inlayHint.on(async ({ textDocument, range }) => {
    const file = workspace.fileAt(textDocument.uri);
    if (file === undefined) return null;
    const found = await hints.within(file, range);
    return found ?? new ResponseError(LSPErrorCodes.ContentModified, "the document has changed");
  });
}
