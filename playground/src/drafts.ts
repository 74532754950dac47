// The reader's grammars. Each has an original, which ships with the page, came in a link or is
// empty. Only the fields that were edited are saved, so a tab overwrites none that it left alone.

import { lasting } from "./keeping";
import { FILES } from "./protocol";
import { examples } from "./site";

export const QUESTIONS = ["root", "category", "form", "word"] as const;
const FIELDS = [...FILES, ...QUESTIONS, "spelling"] as const;
export type Field = (typeof FIELDS)[number];
export type Draft = Record<Field, string>;

const EMPTY = Object.fromEntries(FIELDS.map((field) => [field, ""])) as Draft;

export function names(): string[] {
  return [
    ...new Set([...lasting.under("original:"), ...examples.keys(), ...lasting.under("draft:")]),
  ];
}

export function isExample(name: string): boolean {
  return examples.has(name);
}

/** Throws unless the JSON has fields of a draft, since a link may hold anything. */
function checked(json: string): Partial<Draft> {
  const given = JSON.parse(json) as Record<string, unknown>;
  const fields = FIELDS.filter((field) => field in given).map((field) => [field, given[field]]);
  if (fields.some(([, value]) => typeof value !== "string")) throw new TypeError();
  return Object.fromEntries(fields) as Partial<Draft>;
}

function stored(key: string): Partial<Draft> {
  try {
    return checked(lasting.saved(key) ?? "{}");
  } catch {
    return {};
  }
}

/** An empty original is nothing to go back to. */
export function hasOriginal(name: string): boolean {
  return Boolean(examples.get(name)?.source ?? stored(`original:${name}`).source);
}

export function read(name: string): Draft {
  return {
    ...EMPTY,
    ...(examples.get(name) ?? stored(`original:${name}`)),
    ...stored(`draft:${name}`),
  };
}

export function write(name: string, field: Field, value: string): void {
  lasting.save(`draft:${name}`, JSON.stringify({ ...stored(`draft:${name}`), [field]: value }));
}

export function discard(name: string): void {
  lasting.forget(`draft:${name}`);
}

export function remove(name: string): void {
  discard(name);
  lasting.forget(`original:${name}`);
}

export function create(name: string, original = EMPTY): void {
  lasting.save(`original:${name}`, JSON.stringify(original));
}

/** Keeps a draft under a numbered name that overwrites nothing, and gives that name. */
export function keepApart(stem: string, draft: Draft): string {
  const taken = names();
  for (let number = 1; ; number++) {
    const name = `${stem}-${number}`;
    if (!taken.includes(name)) create(name, draft);
    if (JSON.stringify(read(name)) === JSON.stringify(draft)) return name;
  }
}

export function adopt(json: string): string {
  const given = checked(json);
  if (given.source === undefined) throw new TypeError();
  return keepApart("shared", { ...EMPTY, ...given });
}
