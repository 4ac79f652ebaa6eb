/** What the three editors share. */
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { Annotation, type Extension } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { byId } from "../../view/page/dom.js";
import type { Problem } from "../protocol.js";

/** Marks a change that the user did not type. */
const REPLACED = Annotation.define<boolean>();

export class Editor {
  readonly view: EditorView;
  onEdit?: () => void;

  constructor(id: string, label: string, extensions: Extension) {
    const listener = EditorView.updateListener.of(({ transactions }) => {
      if (transactions.some((each) => each.docChanged && !each.annotation(REPLACED))) {
        this.onEdit?.();
      }
    });
    this.view = new EditorView({
      parent: byId(id),
      extensions: [
        extensions,
        listener,
        lintGutter(),
        lineNumbers(),
        history(),
        bracketMatching(),
        highlightSpecialChars(),
        keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap, ...lintKeymap]),
        EditorView.contentAttributes.of({ "aria-label": label }),
      ],
    });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Undo brings the old text back. */
  replace(text: string): void {
    if (text === this.text) return;
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert: text },
      annotations: [REPLACED.of(true), isolateHistory.of("full")],
    });
  }

  /** Scrolls the first match to the top. */
  reveal(pattern: RegExp): void {
    const position = Math.max(0, this.text.search(pattern));
    this.view.dispatch({ effects: EditorView.scrollIntoView(position, { y: "start" }) });
  }

  showProblems(problems: readonly Problem[]): void {
    const { state } = this.view;
    const within = (offset: number): number => Math.min(offset, state.doc.length);
    const placed = problems.map((each) => ({
      ...each,
      from: within(each.from),
      to: within(each.to),
    }));
    this.view.dispatch(setDiagnostics(state, placed));
  }

  describe({ from, message }: Problem): string {
    const { doc } = this.view.state;
    return `Line ${doc.lineAt(Math.min(from, doc.length)).number}: ${message}`;
  }
}
