// The Grammar view: a grammar, its lexicon and its expected forms, and keeping the edits to them.

import * as answers from "./answers";
import { debounced, download, element, notify, offer } from "./dom";
import * as drafts from "./drafts";
import { Editor } from "./editor";
import { remember, remembered } from "./keeping";
import { withdrawLink } from "./links";
import { FILES, type File } from "./protocol";

const FIRST = "tonkawa";

const example = element("example", HTMLSelectElement);
const discard = element("discard", HTMLButtonElement);
const remove = element("remove", HTMLButtonElement);
const naming = element("naming", HTMLFormElement);
const newName = element("new-name", HTMLInputElement);
const editors = {
  source: editorOf("source", "Source of the grammar"),
  lexicon: editorOf("lexicon", "Lexicon"),
  tests: editorOf("tests", "Expected forms"),
};
const update = debounced(() => {
  if (!element("workshop", HTMLElement).hidden) void enter();
});
let name = FIRST;
let draft = drafts.read(name);

function editorOf(file: File, label: string): Editor {
  return new Editor(
    element(file, HTMLElement),
    label,
    file === "source" ? "grammar" : "table",
    () => {
      edit(file, editors[file].text);
    },
  );
}

function select(wanted: string): void {
  const names = drafts.names();
  name = names.includes(wanted) ? wanted : FIRST;
  offer(
    example,
    names.map((other) => [other, other]),
    name,
  );
  discard.hidden = !drafts.hasOriginal(name);
  remove.hidden = drafts.isExample(name);
}

function open(wanted: string): void {
  select(wanted);
  draft = drafts.read(name);
  for (const file of FILES) editors[file].open(draft[file]);
  for (const field of drafts.QUESTIONS) element(field, HTMLInputElement).value = draft[field];
  answers.clear();
  withdrawLink();
}

function switchTo(wanted: string): void {
  open(wanted);
  remember("example", name);
  void enter();
}

function edit(field: drafts.Field, value: string): void {
  const isFile = FILES.some((file) => file === field);
  const changedElsewhere = isFile && drafts.read(name)[field] !== draft[field];
  draft = { ...draft, [field]: value };
  if (changedElsewhere || !drafts.names().includes(name)) {
    const other = name;
    select(drafts.keepApart(name, draft));
    notify(`Another tab has changed ${other}, so this tab's version is now kept as ${name}.`);
  } else drafts.write(name, field, value);
  remember("example", name);
  answers.cancel();
  withdrawLink();
  update();
}

export function work(): [work: string, settings: object] {
  return [JSON.stringify(draft), {}];
}

export function receive(shared: string): void {
  open(drafts.adopt(shared));
  remember("example", name);
}

export const leave = answers.cancel;

export function enter(): Promise<void> {
  return answers.show(name, draft, editors);
}

open(remembered("example") ?? FIRST);
for (const field of [...drafts.QUESTIONS, "spelling"] as const) {
  const input = element(field, HTMLElement) as HTMLInputElement | HTMLSelectElement;
  input.oninput = () => {
    edit(field, input.value);
  };
}
example.onchange = () => {
  switchTo(example.value);
};
discard.onclick = () => {
  if (!confirm(`Discard your edits to ${name}, and go back to its original?`)) return;
  drafts.discard(name);
  switchTo(name);
};
remove.onclick = () => {
  if (!confirm(`Delete ${name} from this browser?`)) return;
  drafts.remove(name);
  switchTo(FIRST);
};
element("new", HTMLButtonElement).onclick = () => {
  naming.hidden = !naming.hidden;
  newName.focus();
};
newName.oninput = () => {
  const taken = drafts.names().includes(newName.value);
  newName.setCustomValidity(taken ? "There is a grammar of this name already." : "");
};
naming.onsubmit = (event) => {
  event.preventDefault();
  // Another tab may have taken the name since it was typed.
  if (!drafts.names().includes(newName.value)) drafts.create(newName.value);
  switchTo(newName.value);
  naming.reset();
  naming.hidden = true;
  editors.source.focus();
};
for (const file of FILES) {
  element(`download-${file}`, HTMLButtonElement).onclick = () => {
    const names = { source: `${name}.mcuf`, lexicon: answers.lexiconName(), tests: "forms.csv" };
    download(names[file], draft[file]);
  };
}
