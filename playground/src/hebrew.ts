// The Hebrew view: a text, its verbs, the analyses of one, and its conjugation.

import { Jobs } from "./client";
import { debounced, element, fill, hint, make, report, table } from "./dom";
import { save, saved } from "./keeping";
import type { Verb } from "./protocol";

const SAMPLE = "וכשהלכנו הביתה, הילדים סיפרו שהם ראו ציפור. מחר נכתוב לכם ונסביר הכול.";
const STEPS: Record<string, number> = { ArrowLeft: 1, ArrowDown: 1, ArrowRight: -1, ArrowUp: -1 };

const text = element("text", HTMLTextAreaElement);
const marked = element("marked", HTMLElement);
const analyses = element("analyses", HTMLElement);
const conjugation = element("conjugation", HTMLElement);
const spelling = element("hebrew-spelling", HTMLSelectElement);
const [marking, analysing, conjugating] = [new Jobs(), new Jobs(), new Jobs()];
let verbs: HTMLButtonElement[] = [];
let lemma = "";

text.value = saved("text") ?? SAMPLE;

export function work(): string {
  return text.value;
}

export function receive(shared: string): void {
  // The reader's own text stays saved until this one is edited.
  text.value = shared;
}

export async function enter(): Promise<void> {
  const ask = marking.next();
  await fill(marked, async () => {
    const pieces = await ask("pieces", text.value);
    const shown = new DocumentFragment();
    verbs = [];
    for (const [index, piece] of pieces.entries()) {
      const verb = index % 2 ? make("button", { tabIndex: -1, ariaPressed: "false" }, piece) : null;
      if (verb) verbs.push(verb);
      shown.append(verb ?? piece);
    }
    element("count", HTMLElement).textContent = `Verbs: ${verbs.length || "none found"}`;
    choose(verbs[0]);
    return shown;
  });
}

function choose(verb: HTMLButtonElement | undefined): void {
  // Tab stops at the chosen verb only, however long the text is.
  const last = marked.querySelector("[aria-pressed=true]");
  if (last) Object.assign(last, { tabIndex: -1, ariaPressed: "false" });
  if (verb) Object.assign(verb, { tabIndex: 0, ariaPressed: "true" });
  const ask = analysing.next();
  void fill(analyses, async () => {
    const found = verb ? await ask("analyses", verb.textContent) : [];
    conjugate(found[0]?.lemma ?? "");
    if (!verb) return new Text();
    return table(["pointed", "stress", "root", "cell", "gloss"], found.map(row));
  });
}

function row(verb: Verb, index: number): (Node | string)[] {
  const radio = make("input", { type: "radio", name: "analysis", checked: index === 0 });
  radio.onchange = () => {
    conjugate(verb.lemma);
  };
  const label = make("label", {}, radio, make("bdi", { lang: "he" }, verb.pointed));
  return [label, verb.stressed, verb.root, verb.category.replaceAll("&", " "), verb.gloss];
}

function conjugate(chosen: string): void {
  lemma = chosen;
  const ask = conjugating.next();
  void fill(conjugation, async () =>
    lemma ? report(await ask("conjugation", lemma, spelling.value)) : hint("No verb is chosen."),
  );
}

const update = debounced(() => void enter());
text.oninput = () => {
  save("text", text.value);
  update();
};
spelling.onchange = () => {
  conjugate(lemma);
};
marked.onclick = ({ target }) => {
  if (target instanceof HTMLButtonElement) choose(target);
};
marked.onkeydown = (event) => {
  const step = STEPS[event.key];
  const next = step && verbs[verbs.indexOf(event.target as HTMLButtonElement) + step];
  if (!next || event.altKey) return;
  event.preventDefault();
  next.focus();
  choose(next);
};
