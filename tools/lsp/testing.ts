/** A protocol client for the built `rizzo lsp`, for the tests and the benchmark. */
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import {
  type ClientCapabilities,
  createProtocolConnection,
  type Diagnostic,
  type InitializeResult,
  type Position,
  type ProtocolConnection,
  type PublishDiagnosticsParams,
  type Range,
  type TextEdit,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { packageRoot } from "../../cbackend/package-root.js";

const CURSOR = "‸";

const MODERN_EDITOR: ClientCapabilities = {
  textDocument: {
    hover: { contentFormat: ["markdown"] },
    completion: {
      completionItem: { documentationFormat: ["markdown"] },
      completionItemKind: { valueSet: [] },
    },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true, symbolKind: { valueSet: [] } },
    rename: { prepareSupport: true },
  },
};

export interface EditorOptions {
  readonly capabilities?: ClientCapabilities;
  readonly args?: readonly string[];
  readonly nodeOptions?: readonly string[];
  readonly cwd?: string;
}

export class Editor {
  readonly server: ChildProcess;
  readonly connection: ProtocolConnection;
  readonly initialised: Promise<InitializeResult>;
  /** What the server asked to show to the user. */
  readonly messages: string[] = [];
  /** The latest of each file, open or not, by URI. */
  readonly published = new Map<string, Diagnostic[]>();
  private readonly listeners = new Map<string, (params: PublishDiagnosticsParams) => void>();
  private opened = 0;

  constructor({
    args = [],
    nodeOptions = [],
    cwd,
    capabilities = MODERN_EDITOR,
  }: EditorOptions = {}) {
    const command = [...nodeOptions, join(packageRoot(), "bin", "rizzo.js"), "lsp", ...args];
    const server = spawn(process.execPath, command, { cwd, stdio: ["pipe", "pipe", "inherit"] });
    this.server = server;
    this.connection = createProtocolConnection(server.stdout, server.stdin);
    this.connection.onNotification(
      "textDocument/publishDiagnostics",
      (params: PublishDiagnosticsParams) => {
        this.published.set(params.uri, params.diagnostics);
        this.listeners.get(params.uri)?.(params);
      },
    );
    this.connection.onNotification("window/showMessage", ({ message }: { message: string }) => {
      this.messages.push(message);
    });
    this.connection.listen();
    const params = { processId: null, rootUri: null, capabilities };
    this.initialised = this.connection.sendRequest("initialize", params);
    void this.connection.sendNotification("initialized", {});
  }

  /** A `‸` in the text is left out, and marks where the cursor is. */
  open(marked: string, uri = `untitled:file-${++this.opened}`): OpenDocument {
    const document = new OpenDocument(this.connection, uri, marked);
    this.listeners.set(uri, (params) => document.receive(params));
    return document;
  }

  /** Gives the server's exit status. */
  async quit(): Promise<number> {
    const exit = once(this.server, "exit");
    await this.connection.sendRequest("shutdown");
    await this.connection.sendNotification("exit");
    const [status] = (await exit) as [number];
    this.connection.dispose();
    return status;
  }
}

export class OpenDocument {
  cursor: Position;
  private readonly document: TextDocument;
  private published?: PublishDiagnosticsParams;
  private onPublished?: () => void;

  constructor(
    private readonly connection: ProtocolConnection,
    readonly uri: string,
    marked: string,
  ) {
    const text = marked.replace(CURSOR, "");
    this.document = TextDocument.create(uri, "rizzo", 1, text);
    this.cursor = this.document.positionAt(marked.indexOf(CURSOR));
    const textDocument = { uri, languageId: "rizzo", version: 1, text };
    void connection.sendNotification("textDocument/didOpen", { textDocument });
  }

  get whole(): Range {
    return { start: this.document.positionAt(0), end: this.document.positionAt(Infinity) };
  }

  /** Puts the cursor where a piece of the text has its `‸`. */
  moveTo(marked: string): this {
    const start = this.document.getText().indexOf(marked.replace(CURSOR, ""));
    if (start < 0) throw new Error(`the document has no ${marked}`);
    this.cursor = this.document.positionAt(start + marked.indexOf(CURSOR));
    return this;
  }

  /** Writes at the cursor, over as many UTF-16 units before it as are to be erased. */
  type(text: string, erased = 0): this {
    const offset = this.document.offsetAt(this.cursor) - erased;
    const contentChanges = [
      { range: { start: this.document.positionAt(offset), end: this.cursor }, text },
    ];
    const textDocument = { uri: this.uri, version: this.document.version + 1 };
    TextDocument.update(this.document, contentChanges, textDocument.version);
    this.cursor = this.document.positionAt(offset + text.length);
    void this.connection.sendNotification("textDocument/didChange", {
      textDocument,
      contentChanges,
    });
    return this;
  }

  /** Sends `textDocument/METHOD` about the cursor. */
  ask<Result>(method: string, params: object = {}): Promise<Result> {
    const place = { textDocument: { uri: this.uri }, position: this.cursor };
    return this.connection.sendRequest(`textDocument/${method}`, { ...place, ...params });
  }

  /** Waits for those of the present text. */
  async diagnostics(): Promise<Diagnostic[]> {
    while (this.published?.version !== this.document.version) await this.nextDiagnostics();
    return this.published.diagnostics;
  }

  nextDiagnostics(): Promise<Diagnostic[]> {
    return new Promise((resolve) => {
      this.onPublished = (): void => resolve(this.published?.diagnostics ?? []);
    });
  }

  receive(params: PublishDiagnosticsParams): void {
    this.published = params;
    this.onPublished?.();
  }

  textAt(range?: Range): string {
    return this.document.getText(range);
  }

  textAfter(edits: TextEdit[]): string {
    return TextDocument.applyEdits(this.document, edits);
  }

  close(): void {
    const textDocument = { uri: this.uri };
    void this.connection.sendNotification("textDocument/didClose", { textDocument });
  }
}
