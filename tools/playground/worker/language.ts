/** The language server's answers, for one file and in offsets. */
import type { MarkupContent, TextEdit } from "vscode-languageserver";
import { PROGRAM } from "../../../src/support/symbols.js";
import type { Driver } from "../../driver/driver.js";
import { storeOn } from "../../driver/modules.js";
import { Analysis, type Cursor } from "../../lsp/analysis.js";
import { clientOf } from "../../lsp/client.js";
import { explainSources } from "../../lsp/explain.js";
import { completionsAt } from "../../lsp/features/completion.js";
import { hoverAt } from "../../lsp/features/hover.js";
import { ModuleCache } from "../../lsp/modules.js";
import { SOURCE_NAME, type Completions, type Hint, type Hover, type Problem } from "../protocol.js";
import { checkSource, problemsIn } from "./programs.js";

const CLIENT = clientOf();

export class Language {
  private readonly cache = new ModuleCache();
  private latest?: Analysis;

  constructor(private readonly driver: Driver) {}

  check(source: string): Problem[] {
    return problemsIn(SOURCE_NAME, this.analysisOf(source).diagnostics);
  }

  hover(source: string, offset: number): Hover | undefined {
    const cursor = this.cursorAt(source, offset);
    const found = hoverAt(cursor, CLIENT.hoverFormat);
    if (found?.range === undefined) return undefined;
    const { start, end } = found.range;
    const [from, to] = [start, end].map((at) => cursor.analysis.offsetAt(SOURCE_NAME, at));
    return { from, to, text: (found.contents as MarkupContent).value };
  }

  complete(source: string, offset: number): Completions | undefined {
    const cursor = this.cursorAt(source, offset);
    const items = completionsAt(cursor, CLIENT);
    if (items.length === 0) return undefined;
    const { range } = items[0].textEdit as TextEdit;
    const from = cursor.analysis.offsetAt(SOURCE_NAME, range.start);
    return { from, options: items.map(({ label, detail }) => ({ label, detail })) };
  }

  hints(source: string): Hint[] {
    const annotations = explainSources(checkSource(this.driver, source));
    return annotations.flatMap(({ kind, span, label, detail }) => {
      if (span.file !== SOURCE_NAME || (kind !== "borrowed" && kind !== "reuses")) return [];
      const isBeforeText = kind === "borrowed";
      return { offset: isBeforeText ? span.start : span.end, label, detail, isBeforeText };
    });
  }

  private cursorAt(source: string, offset: number): Cursor {
    return { analysis: this.analysisOf(source), path: SOURCE_NAME, offset };
  }

  private analysisOf(text: string): Analysis {
    if (this.latest?.textOf(SOURCE_NAME) === text) return this.latest;
    const { driver, cache } = this;
    const footing = { home: PROGRAM, below: driver.library.whole() };
    const finder = driver.finderIn(storeOn(driver.installation.system));
    this.latest = new Analysis([{ path: SOURCE_NAME, text }], footing, { finder, cache });
    cache.keepOnly(new Set(this.latest.pathsRead));
    return this.latest;
  }
}
