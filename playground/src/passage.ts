// A text on the page, in which each word can be chosen.
//
// Words are plain spans. The browser takes a button for a sign without direction, and would then
// reorder the words around it. The focus stays on the whole passage, so it outlasts any edit.

import { make } from "./dom";
import type { Language, Piece, Subject } from "./protocol";
import { inScript } from "./site";

/** `start` is an offset in the whole text. */
interface Sentence {
  text: string;
  start: number;
  span: HTMLElement;
  words?: Word[];
}

interface Word {
  start: number;
  end: number;
  span: HTMLElement;
  subject: Subject;
}

/** Where an offset of the text `before` lies in the text `after`, given one edit between them. */
function moved(offset: number, before: string, after: string): number {
  let same = 0;
  while (same < before.length && before[same] === after[same]) same++;
  if (offset <= same) return offset;
  const tail = before.slice(offset);
  return after.endsWith(tail) ? after.length - tail.length : same;
}

export class Passage {
  private text = "";
  private sentences: Sentence[] = [];
  /** Where the chosen word is, or would be if its sentence had been read. */
  private place = 0;
  private chosen: Word | undefined;

  constructor(
    private readonly box: HTMLElement,
    private readonly onChoice: (subject: Subject, byPointer: boolean) => void,
  ) {
    box.onclick = ({ target }) => {
      const word = this.words().find(({ span }) => span.contains(target as Node));
      if (word) this.choose(word, true);
    };
    box.onkeydown = (event) => {
      const words = this.words();
      const at = words.findIndex(({ end }) => end > this.place);
      const rightwards = this.chosen?.span.closest("p")?.dir === "rtl" ? -1 : 1;
      const steps = { ArrowRight: rightwards, ArrowLeft: -rightwards, ArrowDown: 1, ArrowUp: -1 };
      const goals = new Map(Object.entries(steps).map(([key, step]) => [key, at + step]));
      const next =
        words[
          goals
            .set("Home", 0)
            .set("End", words.length - 1)
            .get(event.key) ?? -1
        ];
      if (!next || event.altKey) return;
      event.preventDefault();
      this.choose(next, false);
      next.span.scrollIntoView({ block: "nearest" });
    };
  }

  private words(): Word[] {
    return this.sentences.flatMap(({ words }) => words ?? []);
  }

  /** Forgets the place, for a text that is no edit of the last. */
  reset(): void {
    [this.text, this.place, this.box.scrollTop] = ["", 0, 0];
  }

  /** Shows a text before it is read. `spoken` text runs left to right in any language. */
  lay(text: string, language: Language, spoken: boolean, known: Map<string, Piece[]>): void {
    const { scrollTop } = this.box;
    this.place = moved(this.place, this.text, text);
    [this.text, this.sentences, this.chosen] = [text, [], undefined];
    this.box.removeAttribute("aria-activedescendant");
    const paragraphs = new DocumentFragment();
    let start = 0;
    for (const line of text.split("\n")) {
      const own = inScript(line, language) && !spoken;
      const dir = own ? language.direction : "ltr";
      const paragraph = make("p", { dir, lang: own ? language.tag : "", role: "none" });
      for (const text of line.split(/(?<=[.!?؟…]\s)/)) {
        const sentence = { text, start, span: make("span", {}, text) };
        const pieces = text.trim()
          ? known.get(text)
          : [{ text, shown: text, kind: "between" as const }];
        if (pieces) this.cut(sentence, pieces);
        this.sentences.push(sentence);
        paragraph.append(sentence.span);
        start += text.length;
      }
      paragraphs.append(paragraph);
      start++;
    }
    this.box.replaceChildren(paragraphs);
    this.box.classList.toggle("spoken", spoken);
    this.box.scrollTop = scrollTop;
  }

  /** Reads the sentences that are not read yet, from the chosen word's onwards. */
  async read(piecesOf: (sentence: string) => Promise<Piece[]>): Promise<void> {
    const here = this.sentences.findLastIndex(({ start }) => start <= this.place);
    for (const sentence of [...this.sentences.slice(here), ...this.sentences.slice(0, here)]) {
      if (!sentence.words) this.cut(sentence, await piecesOf(sentence.text));
      const word = sentence.words?.find(({ end }) => end > this.place);
      if (word && !this.chosen) this.choose(word, false);
    }
    const last = this.words().at(-1);
    if (last && !this.chosen) this.choose(last, false);
  }

  private cut(sentence: Sentence, pieces: Piece[]): void {
    const [words, parts] = [[] as Word[], new DocumentFragment()];
    let end = sentence.start;
    for (const [piece, { text, shown, kind }] of pieces.entries()) {
      const start = end;
      end += text.length;
      const span =
        kind !== "between" &&
        make("span", { id: `word-${start}`, className: kind, role: "option" }, shown);
      if (span) words.push({ start, end, span, subject: { sentence: sentence.text, piece } });
      parts.append(span || shown);
    }
    sentence.span.replaceChildren(parts);
    sentence.words = words;
  }

  private choose(word: Word, byPointer: boolean): void {
    this.chosen?.span.removeAttribute("aria-selected");
    [this.chosen, this.place, word.span.ariaSelected] = [word, word.start, "true"];
    this.box.setAttribute("aria-activedescendant", word.span.id);
    this.onChoice(word.subject, byPointer);
  }
}
