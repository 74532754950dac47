// CodeMirror, with colours for MicroCUF and marks for its mistakes.

import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { type Diagnostic, lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension } from "@codemirror/state";
import { placeholder } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { basicSetup, EditorView } from "codemirror";
import type { Problem } from "./protocol";

const NAME = /^[\p{L}\p{M}\p{N}_]+/u;
const TOKENS: [RegExp, string][] = [
  [/^%.*/, "comment"],
  [/^'(?:[^'\\]|\\.|'')*'/, "string"],
  [/^:-\s*\w*/, "keyword"],
  [/^-?\d+/, "number"],
  [/^[\p{Lu}_][\p{L}\p{M}\p{N}_]*/u, "variableName"],
  [/^(?::=|::|[=|&;~])/, "operator"],
];

const language = StreamLanguage.define({
  languageData: { commentTokens: { line: "%" } },
  token(stream) {
    const opensLine = stream.sol();
    const found = TOKENS.find(([pattern]) => stream.match(pattern));
    if (found) return found[1];
    if (stream.match(NAME)) return opensLine ? "heading" : null;
    stream.next();
    return null;
  },
});

const colours = HighlightStyle.define([
  { tag: tags.comment, color: "var(--faint)" },
  { tag: [tags.string, tags.number], color: "var(--string)" },
  { tag: [tags.keyword, tags.operator], color: "var(--keyword)" },
  { tag: tags.variableName, color: "var(--accent)" },
  { tag: tags.heading, fontWeight: "bold" },
]);

export class Editor {
  private readonly view: EditorView;
  private readonly extensions: Extension;

  constructor(parent: HTMLElement, label: string, kind: "grammar" | "table", onEdit: () => void) {
    this.view = new EditorView({ parent });
    this.extensions = [
      [basicSetup, lintGutter()],
      kind === "grammar"
        ? [language, syntaxHighlighting(colours)]
        : placeholder(parent.dataset.example ?? ""),
      EditorView.contentAttributes.of({ "aria-label": label }),
      EditorView.updateListener.of((update) => {
        if (update.docChanged) onEdit();
      }),
    ];
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Starts anew, so that undoing brings in no other grammar. */
  open(doc: string): void {
    this.view.setState(EditorState.create({ doc, extensions: this.extensions }));
  }

  mark(problems: Problem[]): void {
    const marks = problems.map((problem): Diagnostic => {
      const from = this.offset(problem);
      const to = this.view.state.wordAt(from)?.to ?? from;
      const severity = problem.severity === "note" ? "info" : problem.severity;
      return { from, to, severity, message: problem.message };
    });
    this.view.dispatch(setDiagnostics(this.view.state, marks));
  }

  focus(): void {
    this.view.focus();
  }

  goTo(problem: Problem): void {
    this.view.dispatch({ selection: { anchor: this.offset(problem) }, scrollIntoView: true });
    this.view.focus();
  }

  /** dpm counts columns in code points, and the editor in UTF-16. */
  private offset({ line, column }: Problem): number {
    const { doc } = this.view.state;
    const { from, text } = doc.line(Math.max(1, Math.min(line, doc.lines)));
    const before = Array.from(text).slice(0, column - 1);
    return from + before.join("").length;
  }
}
