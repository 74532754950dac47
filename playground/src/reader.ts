// The reader: a text in one of the shipped languages, and a search box.

import * as analyses from "./analyses";
import { Jobs } from "./client";
import { debounced, dropped, element, notify, offer } from "./dom";
import { remember, remembered } from "./keeping";
import { withdrawLink } from "./links";
import { Passage } from "./passage";
import type { Language, Piece, Subject } from "./protocol";
import { inScript } from "./site";
import { Texts } from "./texts";

const text = element("text", HTMLTextAreaElement);
const kept = element("texts", HTMLSelectElement);
const remove = element("remove-text", HTMLButtonElement);
const search = element("search", HTMLInputElement);
const marked = element("marked", HTMLElement);
const switches = {
  pointed: element("pointed", HTMLInputElement),
  spoken: element("spoken", HTMLInputElement),
};
const passage = new Passage(marked, chosen);
const reading = new Jobs();
const update = debounced(() => {
  if (!element("reader", HTMLElement).hidden) void enter();
});
/** The sentences of the text as they were read, by language and spelling. */
const read = new Map<string, Map<string, Piece[]>>();
let language: Language;
let texts: Texts;
let word: Subject | undefined;

function shown(): "written" | keyof typeof switches {
  if (switches.spoken.checked) return "spoken";
  return switches.pointed.checked ? "pointed" : "written";
}

function flip(wanted: string | null | undefined): void {
  for (const name of ["pointed", "spoken"] as const) {
    const offered = name in language.spellings;
    switches[name].checked = offered && name === wanted;
    element(`${name}-switch`, HTMLElement).hidden = !offered;
  }
}

function listTexts(): void {
  offer(kept, texts.list(), texts.current);
  remove.hidden = texts.isSample;
}

function openText(): void {
  text.value = texts.read();
  word = undefined;
  passage.reset();
  listTexts();
  withdrawLink();
}

export function turnTo(next: Language): void {
  [language, texts] = [next, new Texts(next)];
  element("text-label", HTMLElement).textContent = `Paste ${language.title} text`;
  [text.lang, search.value, search.placeholder] = [language.tag, "", language.searches];
  flip(remembered(`show:${language.name}`));
  analyses.turnTo(language);
  openText();
}

export function work(): [work: string, settings: object] {
  return [text.value, { show: shown(), table: analyses.spelling.value }];
}

export function receive(shared: string, settings: URLSearchParams): void {
  texts.adopt(shared);
  flip(settings.get("show"));
  remember(`show:${language.name}`, shown());
  analyses.spellIn(settings.get("table"));
  openText();
}

export function leave(): void {
  reading.cancel();
  analyses.cancel();
}

export async function enter(): Promise<void> {
  const [ask, asked] = [reading.next([language.name]), language];
  const spelling = shown() === "written" ? null : (language.spellings[shown()] ?? null);
  const known = read.get(`${language.name} ${spelling}`) ?? new Map<string, Piece[]>();
  read.set(`${language.name} ${spelling}`, known);
  const foreign = Boolean(text.value.trim()) && !inScript(text.value, language);
  text.dir = foreign ? "ltr" : language.direction;
  element("foreign", HTMLElement).textContent = foreign
    ? `There is no ${language.title} in this text. The search box takes English and transliteration.`
    : "";
  passage.lay(text.value, language, shown() === "spoken", known);
  if (foreign || !text.value.trim()) word = undefined;
  if (search.value.trim() || !word) explain();
  marked.ariaBusy = "true";
  try {
    if (!foreign) {
      await passage.read(async (sentence) => {
        const pieces = known.get(sentence) ?? (await ask("pieces", asked, sentence, spelling));
        known.set(sentence, pieces);
        return pieces;
      });
    }
  } catch (error) {
    if (dropped(error)) return;
    notify((error as Error).message);
  }
  marked.ariaBusy = "false";
}

function explain(): void {
  const query = search.value.trim();
  analyses.show(query ? { query } : word);
}

function chosen(subject: Subject, byPointer: boolean): void {
  word = subject;
  if (document.activeElement === marked || byPointer) search.value = "";
  explain();
  // On a phone the analysis lies under the text, and both fit the screen only from here down.
  if (byPointer && getComputedStyle(element("reader", HTMLElement)).display === "flex") {
    element("switches", HTMLElement).scrollIntoView();
  }
}

text.oninput = () => {
  texts.write(text.value);
  listTexts();
  withdrawLink();
  update();
};
kept.onchange = () => {
  texts.open(kept.value);
  openText();
  void enter();
};
remove.onclick = () => {
  if (!confirm("Delete this text from this browser?")) return;
  texts.remove();
  openText();
  void enter();
};
for (const [name, box] of Object.entries(switches)) {
  box.onchange = () => {
    flip(box.checked ? name : null);
    remember(`show:${language.name}`, shown());
    withdrawLink();
    void enter();
  };
}
search.oninput = debounced(explain);
element("searching", HTMLFormElement).onsubmit = (event) => {
  event.preventDefault();
  explain();
  element("analyses", HTMLElement).scrollIntoView({ block: "nearest" });
};
