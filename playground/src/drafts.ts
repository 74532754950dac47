// Each example, and each grammar that came in a link, keeps its own edits.

import { forget, save, saved, savedUnder } from "./keeping";

export type Draft = Record<"source" | "root" | "category" | "word", string>;

/** The build writes this to examples.js. */
declare const EXAMPLES: Record<string, Draft>;
const examples = new Map(Object.entries(EXAMPLES));

export function names(): string[] {
  return [...new Set([...examples.keys(), ...savedUnder("draft:")])];
}

/** Throws unless the JSON is a draft, since a link may hold anything. */
function checked(json: string): Draft {
  const { source, root, category, word } = JSON.parse(json) as Draft;
  const draft = { source, root, category, word };
  if (Object.values(draft).some((field) => typeof field !== "string")) throw new TypeError();
  return draft;
}

export function read(name: string): Draft {
  const json = saved(`draft:${name}`) ?? JSON.stringify(examples.get(name));
  return checked(json);
}

export function write(name: string, draft: Draft): void {
  save(`draft:${name}`, JSON.stringify(draft));
}

export function discard(name: string): void {
  forget(`draft:${name}`);
}

/** Keeps a link's draft under a name that overwrites nothing, and gives that name. */
export function adopt(json: string): string {
  const draft = checked(json);
  for (let number = 1; ; number++) {
    const name = `shared-${number}`;
    if ([undefined, JSON.stringify(draft)].includes(saved(`draft:${name}`))) {
      write(name, draft);
      return name;
    }
  }
}
