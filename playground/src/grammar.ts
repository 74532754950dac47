// The Grammar view: an editor, and beside it a paradigm, a tableau and a parse.

import { type Ask, Jobs } from "./client";
import { debounced, dropped, element, fill, hint, make, report, table } from "./dom";
import * as drafts from "./drafts";
import { Editor } from "./editor";
import { save, saved } from "./keeping";
import type { Problem } from "./protocol";

const FIRST = "tonkawa";

const example = element("example", HTMLSelectElement);
const spelling = element("spelling", HTMLSelectElement);
const root = element("root", HTMLInputElement);
const category = element("category", HTMLInputElement);
const word = element("word", HTMLInputElement);
const paradigm = element("paradigm", HTMLElement);
const tableau = element("tableau", HTMLElement);
const parse = element("parse", HTMLElement);
const problems = element("problems", HTMLElement);
const editor = new Editor(element("editor", HTMLElement), edited);
const jobs = new Jobs(true);
const update = debounced(() => void enter());

function draft(): drafts.Draft {
  return { source: editor.source, root: root.value, category: category.value, word: word.value };
}

function open(name: string): void {
  const names = drafts.names();
  example.replaceChildren(...names.map((other) => new Option(other)));
  example.value = names.includes(name) ? name : FIRST;
  const opened = drafts.read(example.value);
  editor.open(opened.source);
  [root.value, category.value, word.value] = [opened.root, opened.category, opened.word];
}

function edited(): void {
  jobs.cancel();
  drafts.write(example.value, draft());
  save("example", example.value);
  update();
}

export function work(): string {
  return JSON.stringify(draft());
}

export function receive(shared: string): void {
  open(drafts.adopt(shared));
  save("example", example.value);
}

export function leave(): void {
  jobs.cancel();
}

export async function enter(): Promise<void> {
  const [ask, now] = [jobs.next(), draft()];
  for (const output of [paradigm, tableau, parse, problems]) output.ariaBusy = "true";
  try {
    const names = await ask("spellings", now.source);
    const chosen = names.includes(spelling.value) ? spelling.value : names[0];
    spelling.replaceChildren(
      ...names.map((name) => new Option(name, name, false, name === chosen)),
    );
    // The grammar loads, so old marks need not wait for the check.
    editor.mark([]);
    answer(ask, now);
  } catch (error) {
    if (dropped(error)) return;
    const message = make("span", { className: "error" }, (error as Error).message);
    paradigm.replaceChildren(message);
    paradigm.ariaBusy = "false";
  }
  // This comes last, since it proves the whole paradigm of a grammar that has no errors.
  await fill(problems, async () => listed(await ask("problems", now.source)));
}

function answer(ask: Ask, { source, root, category, word }: drafts.Draft): void {
  void fill(tableau, async () => {
    if (!root.trim() || !category.trim()) return hint("Give a root and a cell.");
    return report(await ask("tableau", source, root, category, spelling.value));
  });
  void fill(paradigm, async () => {
    if (!root.trim()) return hint("Give a root.");
    return report(await ask("paradigm", source, root, spelling.value));
  });
  void fill(parse, async () => {
    if (!word.trim()) return hint("Give a word.");
    const results = await ask("parse", source, word);
    const rows = results.map((r) => [make("bdi", {}, r.form), r.root, r.category, r.gloss]);
    return rows.length ? table(["form", "root", "category", "gloss"], rows) : hint("No analysis.");
  });
}

function listed(found: Problem[]): Node {
  editor.mark(found.filter((problem) => problem.own));
  const items = new DocumentFragment();
  for (const problem of found) {
    const { own, file, line, severity, message } = problem;
    const jump = make("button", {}, `line ${line}`);
    jump.onclick = () => {
      editor.goTo(problem);
    };
    const place = own ? jump : `${file.replace("/dpm/", "")}:${line}`;
    items.append(make("li", { className: severity }, place, ` ${severity}: ${message}`));
  }
  return found.length ? items : make("li", { className: "hint" }, "None.");
}

function switchTo(name: string): void {
  open(name);
  save("example", example.value);
  void enter();
}

open(saved("example") ?? FIRST);
root.oninput = category.oninput = word.oninput = edited;
spelling.onchange = enter;
example.onchange = () => {
  switchTo(example.value);
};
element("discard", HTMLButtonElement).onclick = () => {
  if (!confirm(`Discard what this browser has kept of ${example.value}?`)) return;
  drafts.discard(example.value);
  switchTo(example.value);
};
element("download", HTMLButtonElement).onclick = () => {
  const href = URL.createObjectURL(new Blob([editor.source]));
  make("a", { href, download: `${example.value}.mcuf` }).click();
  setTimeout(() => {
    URL.revokeObjectURL(href);
  }, 60_000);
};
