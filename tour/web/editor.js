import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { go } from "@codemirror/lang-go";
import { HighlightStyle, bracketMatching, indentOnInput, indentUnit, syntaxHighlighting } from "@codemirror/language";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorState } from "@codemirror/state";
import { EditorView, highlightActiveLineGutter, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";

const colors = HighlightStyle.define([
  { tag: tags.keyword, color: "#7a2d9c" },
  { tag: [tags.string, tags.character], color: "#0a6b3d" },
  { tag: [tags.number, tags.bool, tags.null], color: "#a8480b" },
  { tag: tags.comment, color: "#5d6878", fontStyle: "italic" },
  { tag: tags.typeName, color: "#005f99" },
]);

export class Editor {
  #view;
  #extensions;

  constructor(parent, changed) {
    this.#extensions = [
      lineNumbers(), lintGutter(), highlightActiveLineGutter(), history(), go(), syntaxHighlighting(colors),
      indentUnit.of("\t"), indentOnInput(), bracketMatching(), closeBrackets(),
      // Mod-Enter is left to the page, for which it means Run.
      keymap.of([...closeBracketsKeymap, ...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap, indentWithTab]),
      EditorView.contentAttributes.of({ "aria-label": "The program. Press Escape and then Tab to leave the editor." }),
      EditorView.updateListener.of((update) => update.docChanged && changed()),
    ];
    this.#view = new EditorView({ parent });
  }

  get text() {
    return this.#view.state.doc.toString();
  }

  // open shows another program, with a history of its own, and scrolls to position.
  open(text, position) {
    const view = this.#view;
    view.setState(EditorState.create({ doc: text, extensions: this.#extensions }));
    // CodeMirror's own scrolling would move the whole page too.
    view.scrollDOM.scrollTop = (view.state.doc.lineAt(position).number - 4) * view.defaultLineHeight;
  }

  // replace changes the whole program, in a way that can be undone.
  replace(text) {
    this.#view.dispatch({ changes: { from: 0, to: this.#view.state.doc.length, insert: text } });
  }

  // Go counts columns in bytes.
  #position({ line, column = 1 }) {
    const { doc } = this.#view.state, { from, text } = doc.line(Math.max(1, Math.min(line, doc.lines)));
    return from + new TextDecoder().decode(new TextEncoder().encode(text).subarray(0, column - 1)).length;
  }

  // mark underlines each {line, column, message}, and no longer the earlier ones.
  mark(errors) {
    const { state } = this.#view;
    const diagnostics = errors.map((error) => {
      const from = this.#position(error);
      return { from, to: state.wordAt(from)?.to ?? state.doc.lineAt(from).to, severity: "error", message: error.message };
    });
    this.#view.dispatch(setDiagnostics(state, diagnostics));
    if (errors.length > 0) this.#view.dispatch({ effects: EditorView.scrollIntoView(diagnostics[0].from, { yMargin: 40 }) });
  }

  goTo(place) {
    const anchor = this.#position(place);
    this.#view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { yMargin: 60 }) });
    this.#view.focus();
  }
}
