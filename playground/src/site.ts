// What the build writes to site.js.

import type { Language } from "./protocol";

declare const SITE: {
  languages: Language[];
  examples: Record<string, Record<"source" | "root" | "category" | "word", string>>;
};

export const languages = SITE.languages;
export const examples = new Map(Object.entries(SITE.examples));

/** Whether a text has a letter of the language's script. */
export function inScript(text: string, { script }: Language): boolean {
  return new RegExp(`(?=\\p{L})\\p{Script=${script}}`, "u").test(text);
}
