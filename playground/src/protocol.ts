// What passes between the page and the worker.

export type Analysis = Record<"form" | "root" | "category" | "gloss", string>;
export type Verb = Analysis & Record<"pointed" | "stressed" | "lemma", string>;

export interface Problem {
  file: string;
  own: boolean;
  line: number;
  column: number;
  severity: "error" | "warning" | "note";
  message: string;
}

/** The functions of bridge.py. A single string is HTML, in which dpm has escaped all text. */
export interface Questions {
  pieces(text: string): string[];
  analyses(word: string): Verb[];
  conjugation(lemma: string, spelling: string): string;
  spellings(source: string): string[];
  paradigm(source: string, root: string, spelling: string): string;
  tableau(source: string, root: string, category: string, spelling: string): string;
  parse(source: string, word: string): Analysis[];
  problems(source: string): Problem[];
}

/** The worker gives a question up once its `lease`, a blob's URL, is revoked. */
export interface Request {
  question: string;
  lease?: string;
}

export type Reply = { value: unknown } | { error: string } | { crash: string } | { stage: string };
