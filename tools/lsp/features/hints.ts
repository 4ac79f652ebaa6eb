/** Inlay hints: which parameters are borrowed, and which constructors reuse a cell. */
import { type InlayHint, type MarkupKind, type Range } from "vscode-languageserver";
import type { Annotation } from "../../explain/index.js";
import { hasError } from "../../../src/types/check.js";
import type { Analysis } from "../analysis.js";
import type { Host } from "../host.js";
import type { OpenFile, Workspace } from "../workspace.js";

interface Explained {
  readonly analysis: Analysis;
  readonly annotations: readonly Annotation[];
}

export class Hints {
  /** By URI, for the latest text that had no errors. */
  private readonly latest = new Map<string, Explained>();
  private readonly compiled = new WeakMap<Analysis, Annotation[]>();
  /** One compilation runs at a time, so that those of texts since replaced need never start. */
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly workspace: Workspace,
    private readonly host: Host,
  ) {}

  /** Undefined if the document changed before its hints were ready. */
  async within(file: OpenFile, range: Range, format: MarkupKind): Promise<InlayHint[] | undefined> {
    const turn = this.queue.then(() => this.bringUpToDate(file));
    this.queue = turn.catch(() => undefined);
    await turn;
    if (!this.isCurrent(file)) return undefined;
    const analysis = this.workspace.analysisOf(file);
    const from = analysis.offsetAt(file.path, range.start);
    const to = analysis.offsetAt(file.path, range.end);
    return carriedOver(this.latest.get(file.uri), file).flatMap((annotation) => {
      const isParameter = annotation.kind === "borrowed";
      const offset = isParameter ? annotation.span.start : annotation.span.end;
      if (offset < from || offset > to) return [];
      return {
        position: analysis.rangeOf({ file: file.path, start: offset, end: offset }).start,
        label: annotation.label,
        tooltip: { kind: format, value: `${annotation.label}: ${annotation.detail}` },
        paddingLeft: !isParameter,
        paddingRight: isParameter,
      };
    });
  }

  forget(uri: string): void {
    this.latest.delete(uri);
  }

  private isCurrent(file: OpenFile): boolean {
    return this.workspace.fileAt(file.uri) === file;
  }

  private async bringUpToDate(file: OpenFile): Promise<void> {
    if (!this.isCurrent(file)) return;
    const analysis = this.workspace.analysisOf(file);
    if (analysis.footing.home.origin !== "user" || hasError(analysis.diagnostics)) return;
    const all =
      this.compiled.get(analysis) ??
      (await this.host.explain({ given: analysis.given, files: analysis.files }));
    this.compiled.set(analysis, all);
    const annotations = all.filter(
      ({ kind, span }) => span.file === file.path && (kind === "borrowed" || kind === "reuses"),
    );
    if (this.workspace.fileAt(file.uri)) this.latest.set(file.uri, { analysis, annotations });
  }
}

/** While a file has errors, the text before and after the change keeps the hints that it had. */
function carriedOver(explained: Explained | undefined, { path, text }: OpenFile): Annotation[] {
  if (explained === undefined) return [];
  const old = explained.analysis.textOf(path);
  const shorter = Math.min(old.length, text.length);
  let prefix = 0;
  while (prefix < shorter && old[prefix] === text[prefix]) prefix++;
  let suffix = 0;
  while (prefix + suffix < shorter && old.at(-1 - suffix) === text.at(-1 - suffix)) suffix++;
  const shift = text.length - old.length;
  return explained.annotations.flatMap((annotation) => {
    const { span } = annotation;
    if (span.end <= prefix) return annotation;
    if (span.start < old.length - suffix) return [];
    return { ...annotation, span: { ...span, start: span.start + shift, end: span.end + shift } };
  });
}
