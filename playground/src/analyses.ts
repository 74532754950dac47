// The analyses of a word or a search in plain words, and the tables of the one that is chosen.

import { Jobs } from "./client";
import { element, fill, hint, make, offer } from "./dom";
import { fit, gridOf } from "./grids";
import { remember, remembered } from "./keeping";
import { withdrawLink } from "./links";
import type { Analysis, Language, Subject } from "./protocol";

/** More than this many start folded away, so that the table stays near. */
const IN_VIEW = 4;
const SPELLINGS = { pointed: "with vowels", written: "as written", spoken: "as pronounced" };

export const spelling = element("table-spelling", HTMLSelectElement);
const list = element("analyses", HTMLElement);
const tables = element("tables", HTMLElement);
const [analysing, tabling] = [new Jobs(), new Jobs()];
let language: Language;
let subject: Subject | undefined;
let chosen = 0;

export function cancel(): void {
  analysing.cancel();
  tabling.cancel();
}

export function turnTo(next: Language): void {
  [language, subject] = [next, undefined];
  list.replaceChildren();
  tables.replaceChildren();
  spellIn(remembered(`table:${language.name}`));
}

export function spellIn(wanted: string | null | undefined): void {
  const options = Object.entries(SPELLINGS).filter(([kind]) => kind in language.spellings);
  offer(spelling, options, wanted ?? "");
  if (wanted) remember(`table:${language.name}`, spelling.value);
}

export function show(next: Subject | undefined): void {
  const busy = list.ariaBusy === "true" || tables.ariaBusy === "true";
  if (next && !busy && JSON.stringify(next) === JSON.stringify(subject)) return;
  subject = next;
  tabling.cancel();
  tables.ariaBusy = "true";
  const ask = analysing.next([language.name]);
  void fill(list, async () => {
    let found: Analysis[] = [];
    try {
      found = next ? await ask("analyses", language, next) : [];
    } finally {
      if (subject === next && !found.length) tables.replaceChildren();
    }
    if (found.length) tabulate(0);
    else tables.ariaBusy = "false";
    if (!next) return hint("Choose a word, or search for one.");
    if (!found.length) return hint(`dpm knows no such ${language.title} word.`);
    const items = found.map(item);
    const rest = items.splice(IN_VIEW);
    const more = make("details", {}, make("summary", {}, `${rest.length} more`), ...rest);
    return make(
      "div",
      { role: "radiogroup", ariaLabel: "Analyses" },
      ...items,
      rest.length ? more : "",
    );
  });
}

function native(text: string): HTMLElement {
  return make("bdi", { lang: language.tag }, text);
}

function item(analysis: Analysis, number: number): HTMLElement {
  const { form, spoken, phrase, names, root, lemma, gloss, guess, notes } = analysis;
  const radio = make("input", { type: "radio", name: "analysis", checked: number === 0 });
  radio.onchange = () => {
    tabulate(number);
  };
  const facts = make("span", { className: "facts" }, names.join(", "));
  if (root) facts.append("; root ", native(root));
  if (guess) facts.append("; a guess, which the dictionary lacks");
  const heading = make("span", { className: "heading" }, native(form), " ");
  heading.append(make("span", { className: "sound" }, spoken), " ");
  heading.append(make("b", { className: "phrase" }, phrase));
  const entry = lemma
    ? [make("li", {}, "In a dictionary: ", native(lemma), gloss && ` ‘${gloss}’`)]
    : [];
  const told = notes.map(([name, note]) =>
    make("li", {}, make("b", {}, name), ": ", ...isolated(note)),
  );
  const label = make("label", {}, radio, make("span", {}, heading, " ", facts));
  return make("div", { className: "analysis" }, label, make("ul", {}, ...entry, ...told));
}

/** English prose, in which no word of another direction may pull the signs beside it along. */
export function isolated(prose: string): (Node | string)[] {
  if (language.direction === "ltr") return [prose];
  const words = new RegExp(
    `(\\p{Script_Extensions=${language.script}}[\\p{Script_Extensions=${language.script}}\\p{M}]*)`,
    "u",
  );
  return prose.split(words).map((part, index) => (index % 2 ? native(part) : part));
}

function tabulate(number: number): void {
  chosen = number;
  const [ask, asked] = [tabling.next([language.name]), subject];
  const name = language.spellings[spelling.value as keyof typeof SPELLINGS] ?? "";
  if (!asked) return;
  void fill(tables, async () => {
    const grids = await ask("tables", language, asked, number, name);
    if (!grids.length) return hint("This word has no other forms.");
    const lang = spelling.value === "spoken" ? "" : language.tag;
    return make("div", {}, ...grids.map((grid) => gridOf(grid, lang, isolated)));
  }).then(() => {
    fit(tables);
  });
}

spelling.onchange = () => {
  spellIn(spelling.value);
  withdrawLink();
  if (list.querySelector("input")) tabulate(chosen);
};
addEventListener("resize", () => {
  fit(tables);
});
