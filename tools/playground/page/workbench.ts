/** The source, its IR and its C, kept in step. */
import { EditorState } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { byId } from "../../view/page/dom.js";
import type { Draft, Problem } from "../protocol.js";
import { cColours, irColours } from "./colours.js";
import { Editor } from "./editor.js";
import { createSourceEditor, showHints } from "./source-editor.js";
import { showVerdict } from "./verdict.js";
import { failureOf, type Remote } from "./workers.js";

const TYPING_PAUSE_MS = 250;
/** The declarations before it are seldom what a reader came for. */
const FIRST_FUNCTION = /^(fun |static \w+ f\d+_).*\{$/m;
const NO_C = "/* There is no C while the program has errors. */";

function summarise(editor: Editor, problems: readonly Problem[]): string {
  const first = problems.find(({ severity }) => severity === "error") ?? problems.at(0);
  if (first === undefined) return "";
  return editor.describe(first) + (problems.length > 1 ? `\n(${problems.length - 1} more)` : "");
}

export class Workbench {
  /** Called after a pause in typing, before the draft is compiled. */
  onChange?: () => void;

  private readonly source: Editor;
  private readonly ir = new Editor("ir", "IR", [irColours, EditorView.lineWrapping]);
  private readonly c = new Editor("c", "C", [cColours, EditorState.readOnly.of(true)]);
  private readonly level = byId<HTMLSelectElement>("level");
  /** What the source last compiled to. */
  private compiledIr = "";
  private isIrEdited = false;
  private isNewProgram = false;
  /** Counts changes, so that an answer about an older text is dropped. */
  private version = 0;
  private timer?: number;

  constructor(private readonly language: Remote) {
    this.source = createSourceEditor(language);
    this.source.onEdit = () => this.changed(false, TYPING_PAUSE_MS);
    this.ir.onEdit = () => this.changed(this.ir.text !== this.compiledIr, TYPING_PAUSE_MS);
    this.level.onchange = () => this.changed(false);
    byId("restore-ir").onclick = () => this.changed(false);
  }

  get draft(): Draft {
    const draft: Draft = { source: this.source.text, level: this.level.value === "0" ? 0 : 2 };
    return this.isIrEdited ? { ...draft, ir: this.ir.text } : draft;
  }

  open({ source, level, ir }: Draft): void {
    this.source.replace(source);
    this.source.reveal(/^/);
    this.isNewProgram = true;
    showHints(this.source, []);
    this.level.value = String(level);
    if (ir !== undefined) this.ir.replace(ir);
    this.changed(ir !== undefined);
  }

  private changed(isIrEdited: boolean, delay = 0): void {
    this.isIrEdited = isIrEdited;
    document.body.classList.toggle("ir-is-edited", isIrEdited);
    const version = ++this.version;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.onChange?.();
      this.refresh(() => version === this.version).catch((error: unknown) => {
        if (version === this.version) showVerdict("problems", failureOf(error));
      });
    }, delay);
  }

  /** The quick answers come first. */
  private async refresh(isCurrent: () => boolean): Promise<void> {
    const { draft, language } = this;
    const { source, level } = draft;
    const found = await language.call("check", source);
    if (!isCurrent()) return;
    this.showSourceProblems(found);

    const ir = await language.call("irOf", { source, level });
    if (!isCurrent()) return;
    if (ir.text === undefined) this.showSourceProblems(ir.problems);
    this.compiledIr = ir.text ?? this.compiledIr;
    if (draft.ir === undefined) this.ir.replace(this.compiledIr);

    const hasProgram = (draft.ir ?? ir.text) !== undefined;
    const c = hasProgram ? await language.call("cOf", draft) : undefined;
    if (!isCurrent()) return;
    this.c.replace(c?.text ?? NO_C);
    this.showIrProblems(c?.problems);
    if (this.isNewProgram) for (const editor of [this.ir, this.c]) editor.reveal(FIRST_FUNCTION);
    this.isNewProgram = false;

    if (ir.text === undefined) return;
    // The hints tell what -O2 does.
    const hints = level === 2 ? await language.call("hints", source) : [];
    if (isCurrent()) showHints(this.source, hints);
  }

  private showSourceProblems(problems: readonly Problem[]): void {
    this.source.showProblems(problems);
    const isFailure = problems.some(({ severity }) => severity === "error") || undefined;
    showVerdict("problems", { text: summarise(this.source, problems), isFailure });
  }

  private showIrProblems(problems: readonly Problem[] | undefined): void {
    this.ir.showProblems(problems ?? []);
    if (problems === undefined) {
      showVerdict("checker", { text: "The source has errors, so this IR is out of date." });
    } else if (problems.length > 0) {
      showVerdict("checker", { text: summarise(this.ir, problems), isFailure: true });
    } else {
      showVerdict("checker", { text: "The counts balance on every path.", isFailure: false });
    }
  }
}
