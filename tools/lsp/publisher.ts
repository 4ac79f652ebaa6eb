/** Keeps the editor's diagnostics current: of the open files, and of the files that they include or import. */
import type { Connection, Diagnostic } from "vscode-languageserver";
import type { Diagnostic as Finding } from "../../src/support/diagnostics/diagnostic.js";
import { memo } from "../../src/support/memo.js";
import type { Analysis } from "./analysis.js";
import { diagnosticsOf } from "./features/diagnostics.js";
import type { Host } from "./host.js";
import type { OpenFile, Workspace } from "./workspace.js";

/** Changes that arrive together are checked once. */
const CHECK_DELAY_MS = 10;

export class Publisher {
  private ofOpenFiles = new WeakMap<OpenFile, Analysis>();
  private readonly limitErrors = new WeakMap<Analysis, readonly Finding[]>();
  private isLowering = false;
  /** By URI, as JSON, what the editor shows for each file that is not open. */
  private ofClosedFiles = new Map<string, string>();
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly connection: Connection,
    private readonly workspace: Workspace,
    private readonly host: Host,
  ) {}

  publishSoon(): void {
    this.cancel();
    // A request that comes with the change outlasts the first wait. The second lets its answer out.
    this.timer = setTimeout(() => {
      this.timer = setTimeout(() => this.publishAll(), CHECK_DELAY_MS);
    }, CHECK_DELAY_MS);
  }

  cancel(): void {
    clearTimeout(this.timer);
  }

  /** For a file that was just closed. If a program includes it, its saved text is checked next. */
  clear(uri: string): void {
    this.ofClosedFiles.delete(uri);
    void this.connection.sendDiagnostics({ uri, diagnostics: [] });
  }

  private publishAll(): void {
    const analyses = new Set<Analysis>();
    for (const file of this.workspace.files) {
      // One file that cannot be checked, as when the stack is too small, must not end the server.
      try {
        analyses.add(this.publishOpen(file));
      } catch (error) {
        this.connection.console.error(`cannot check ${file.uri}: ${String(error)}`);
      }
    }
    this.publishClosed(analyses);
    const waiting = [...analyses].find((each) => !this.limitErrors.has(each) && each.isBuildable);
    if (waiting !== undefined && !this.isLowering) void this.lowerAside(waiting);
  }

  /** A program without modules of its own is lowered at once. Others would keep answers waiting. */
  private diagnosticsOf(analysis: Analysis, path: string): Diagnostic[] {
    if (analysis.files.length === analysis.given.length) {
      memo(this.limitErrors, analysis, () => analysis.findLimitErrors());
    }
    return diagnosticsOf(analysis, path, this.limitErrors.get(analysis) ?? []);
  }

  private async lowerAside(analysis: Analysis): Promise<void> {
    this.isLowering = true;
    const { given, files } = analysis;
    const errors = await this.host.findLimitErrors({ given, files }).catch((error: unknown) => {
      this.connection.console.error(`cannot lower the program: ${String(error)}`);
      return [];
    });
    this.isLowering = false;
    this.limitErrors.set(analysis, errors);
    if (errors.length > 0) this.ofOpenFiles = new WeakMap();
    this.publishSoon();
  }

  private publishOpen(file: OpenFile): Analysis {
    const analysis = this.workspace.analysisOf(file);
    if (this.ofOpenFiles.get(file) !== analysis) {
      const { uri, version, path } = file;
      const diagnostics = this.diagnosticsOf(analysis, path);
      this.ofOpenFiles.set(file, analysis);
      void this.connection.sendDiagnostics({ uri, version, diagnostics });
    }
    return analysis;
  }

  private publishClosed(analyses: Iterable<Analysis>): void {
    const shown = this.ofClosedFiles;
    this.ofClosedFiles = new Map();
    for (const [uri, found] of this.findInClosedFiles(analyses)) {
      const diagnostics = [...found.values()];
      const text = JSON.stringify(diagnostics);
      this.ofClosedFiles.set(uri, text);
      if (shown.get(uri) !== text) void this.connection.sendDiagnostics({ uri, diagnostics });
    }
    for (const uri of shown.keys()) {
      if (!this.ofClosedFiles.has(uri) && !this.workspace.fileAt(uri)) this.clear(uri);
    }
  }

  /** By URI. What several programs find in one file is there once. */
  private findInClosedFiles(analyses: Iterable<Analysis>): Map<string, Map<string, Diagnostic>> {
    const open = new Set(this.workspace.files.map(({ path }) => path));
    const found = new Map<string, Map<string, Diagnostic>>();
    for (const analysis of analyses) {
      for (const { path } of analysis.files.filter((file) => !open.has(file.path))) {
        for (const diagnostic of this.diagnosticsOf(analysis, path)) {
          const inFile = memo(found, this.host.uriOf(path), () => new Map<string, Diagnostic>());
          inFile.set(JSON.stringify(diagnostic), diagnostic);
        }
      }
    }
    return found;
  }
}
