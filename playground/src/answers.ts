// What dpm says of the grammar that is being edited: its problems, a paradigm, a tableau, a parse.

import { type Ask, Jobs } from "./client";
import { dropped, element, fill, hint, make, offer, report, table } from "./dom";
import type { Draft } from "./drafts";
import type { Editor } from "./editor";
import { FILES, type File, type Problem, type Project } from "./protocol";
import { languages } from "./site";

type Editors = Record<File, Editor>;

const LEXICON = "lexicon.csv";
const PLACES = { source: "line", lexicon: "lexicon, line", tests: "forms, line" };

const spelling = element("spelling", HTMLSelectElement);
const category = element("category", HTMLInputElement);
const types = element("types", HTMLElement);
const paradigm = element("paradigm", HTMLElement);
const tableau = element("tableau", HTMLElement);
const parse = element("parse", HTMLElement);
const verdict = element("verdict", HTMLElement);
const problems = element("problems", HTMLElement);
const outputs = [paradigm, tableau, parse, verdict, problems];
const jobs = new Jobs(true);
let lexicon = LEXICON;

export function cancel(): void {
  jobs.cancel();
}

/** The name that the grammar gives its lexicon. */
export function lexiconName(): string {
  return lexicon;
}

/** Leaves nothing that was said of another grammar, or of this one before a mistake. */
export function clear(): void {
  for (const output of [...outputs, spelling, types]) output.replaceChildren();
  for (const output of outputs) output.ariaBusy = "false";
  delete types.dataset.axes;
}

export async function show(name: string, draft: Draft, editors: Editors): Promise<void> {
  const project = { name, source: draft.source, lexicon: draft.lexicon, tests: draft.tests };
  const used = languages
    .map(({ name }) => name)
    .filter((name) => draft.source.includes(`${name}/`));
  const ask = jobs.next(used);
  const mark = (found: Problem[], files: readonly File[]) => {
    for (const file of files) editors[file].mark(found.filter(({ own }) => own === file));
  };
  if (!draft.source.trim()) {
    clear();
    mark([], FILES);
    paradigm.append(hint("Write a grammar. It starts with  :- include('prosody')."));
    return;
  }
  for (const output of outputs) output.ariaBusy = "true";
  try {
    const outline = await ask("outline", project);
    lexicon = outline.lexicon || LEXICON;
    offer(
      spelling,
      outline.spellings.map((name) => [name, name]),
      draft.spelling,
    );
    offerTypes(outline.types);
    // The grammar loads, so old marks need not wait for the check.
    mark([], FILES);
    answer(ask, project, draft);
    void fill(verdict, async () => {
      if (!draft.tests.trim()) return new Text();
      const found = await ask("test", project);
      mark(found.problems, ["tests"]);
      const failures = make("ul", { className: "problems" }, listed(found.problems, editors));
      return make("div", {}, make("p", {}, found.summary), failures);
    });
  } catch (error) {
    if (dropped(error)) return;
    clear();
    paradigm.append(make("span", { className: "error" }, (error as Error).message));
    for (const output of [tableau, parse]) output.append(hint("The grammar has a mistake."));
  }
  // This comes last, since it proves the whole paradigm of a grammar that has no errors.
  await fill(problems, async () => {
    const found = await ask("problems", project);
    mark(found, ["source", "lexicon"]);
    return found.length ? listed(found, editors) : make("li", { className: "hint" }, "None.");
  });
}

/** A list for each dimension of the paradigm. Together they write the formula of the cell. */
function offerTypes(axes: string[][]): void {
  // Lists that are left standing keep the focus.
  if (types.dataset.axes !== JSON.stringify(axes)) {
    types.dataset.axes = JSON.stringify(axes);
    types.replaceChildren(
      ...axes.map((names) => {
        const list = make("select", { ariaLabel: names.slice(0, 3).join(" or ") });
        list.append(
          new Option(`any: ${names[0] ?? ""}…`, ""),
          ...names.map((name) => new Option(name)),
        );
        return list;
      }),
    );
  }
  const named = category.value.split(/[\s&]+/);
  for (const list of types.querySelectorAll("select")) {
    list.value =
      Array.from(list.options).find(({ value }) => value && named.includes(value))?.value ?? "";
  }
}

types.onchange = () => {
  const chosen = Array.from(types.querySelectorAll("select"), ({ value }) => value);
  category.value = chosen.filter(Boolean).join("&");
  category.dispatchEvent(new Event("input"));
};

function answer(ask: Ask, project: Project, { root, category, form, word }: Draft): void {
  void fill(tableau, async () => {
    if (!root.trim() || !category.trim()) return hint("Give a root, and choose a cell.");
    return report(await ask("tableau", project, root, category, form, spelling.value));
  });
  void fill(paradigm, async () => {
    if (!root.trim()) return hint("Give a root.");
    return report(await ask("paradigm", project, root, category, spelling.value));
  });
  void fill(parse, async () => {
    if (!word.trim()) return hint("Give a word.");
    const results = await ask("parse", project, word);
    const rows = results.map((r) => [make("bdi", {}, r.form), r.root, r.category, r.gloss]);
    return rows.length ? table(["form", "root", "category", "gloss"], rows) : hint("No analysis.");
  });
}

function listed(found: Problem[], editors: Editors): Node {
  const items = new DocumentFragment();
  for (const problem of found) {
    const { own, file, line, severity, message } = problem;
    const jump = own && make("button", {}, `${PLACES[own]} ${line}`);
    if (jump) {
      jump.onclick = () => {
        editors[own].goTo(problem);
      };
    }
    const place = jump ?? `${file}:${line}`;
    items.append(make("li", { className: severity }, place, ` ${severity}: ${message}`));
  }
  return items;
}
