/** The editor of the source, with hovers, completion and ownership hints. */
import { autocompletion, type CompletionSource } from "@codemirror/autocomplete";
import { indentWithTab } from "@codemirror/commands";
import { EditorState, StateEffect, StateField, type Extension } from "@codemirror/state";
import { Decoration, EditorView, hoverTooltip, keymap, WidgetType } from "@codemirror/view";
import type { DecorationSet } from "@codemirror/view";
import { element, span } from "../../view/page/dom.js";
import type { Hint } from "../protocol.js";
import { sourceColours } from "./colours.js";
import { Editor } from "./editor.js";
import type { Remote } from "./workers.js";

class HintWidget extends WidgetType {
  constructor(private readonly hint: Hint) {
    super();
  }

  toDOM(): HTMLElement {
    const made = span("hint", this.hint.label);
    made.title = this.hint.detail;
    return made;
  }
}

const SET_HINTS = StateEffect.define<DecorationSet>();

/** Hints move with the text, so they stay while it has errors. */
const HINTS = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (hints, { effects, changes }) =>
    effects.find((effect) => effect.is(SET_HINTS))?.value ?? hints.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

export function showHints({ view }: Editor, hints: readonly Hint[]): void {
  const widgets = hints.map((hint) => {
    const side = hint.isBeforeText ? -1 : 1;
    return Decoration.widget({ widget: new HintWidget(hint), side }).range(hint.offset);
  });
  view.dispatch({ effects: SET_HINTS.of(Decoration.set(widgets, true)) });
}

/** A failure of the analysis shows below the editor, so here it only gives no answer. */
function assistance(language: Remote): Extension {
  const complete: CompletionSource = async (context) => {
    if (!context.explicit && !context.matchBefore(/[A-Za-z_][\w']*|\w\./)) return null;
    const asked = language.call("complete", context.state.doc.toString(), context.pos);
    const found = await asked.catch(() => undefined);
    return found ? { ...found, validFor: /^[\w']*$/ } : null;
  };
  const hovers = hoverTooltip(async ({ state }, position, side) => {
    const offset = side < 0 ? Math.max(0, position - 1) : position;
    const found = await language.call("hover", state.doc.toString(), offset).catch(() => undefined);
    if (found === undefined) return null;
    const dom = element("pre", "hover", found.text);
    return { pos: found.from, end: found.to, above: true, create: () => ({ dom }) };
  });
  return [hovers, autocompletion({ override: [complete], icons: false })];
}

export function createSourceEditor(language: Remote): Editor {
  return new Editor("source", "Source", [
    sourceColours,
    HINTS,
    assistance(language),
    keymap.of([indentWithTab]),
    EditorView.lineWrapping,
    EditorState.languageData.of(() => [{ commentTokens: { line: "//" } }]),
  ]);
}
