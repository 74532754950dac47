// What passes between the page and the worker.

/** A row of languages.toml. */
export interface Language {
  name: string;
  title: string;
  /** Its tag in HTML, and its script as Unicode names it. */
  tag: string;
  script: string;
  direction: "ltr" | "rtl";
  sample: string;
  searches: string;
  /** The grammar's names for the usual spelling, the one with vowels, and the one of sounds. */
  spellings: { written: string; pointed?: string; spoken?: string };
}

/** A word of a sentence, or what lies between words. `shown` is `text` in the chosen spelling. */
export interface Piece {
  text: string;
  shown: string;
  kind: "known" | "unknown" | "foreign" | "between";
}

/** What is analysed: a piece of a sentence by its number, or what was typed in the search box. */
export type Subject = { sentence: string; piece: number } | { query: string };

export interface Analysis {
  form: string;
  spoken: string;
  phrase: string;
  names: string[];
  root: string;
  lemma: string;
  gloss: string;
  guess: boolean;
  notes: [name: string, note: string][];
}

/** A `joined` cell is one with the cell above it. The first `stubs` columns name the rows. */
export interface Grid {
  title: string;
  header: string[];
  rows: { text: string; strong: boolean; joined: boolean }[][];
  notes: string[];
  stubs: number;
}

export const FILES = ["source", "lexicon", "tests"] as const;
export type File = (typeof FILES)[number];
export type Project = Record<File | "name", string>;

export interface Problem {
  /** Which of the reader's files it lies in, if in any. */
  own: File | null;
  file: string;
  line: number;
  column: number;
  severity: "error" | "warning" | "note";
  message: string;
}

/** The functions of bridge/. A single string is HTML, in which dpm has escaped all text. */
export interface Questions {
  pieces(language: Language, sentence: string, spelling: string | null): Piece[];
  analyses(language: Language, subject: Subject): Analysis[];
  tables(language: Language, subject: Subject, analysis: number, spelling: string): Grid[];
  outline(project: Project): { spellings: string[]; types: string[][]; lexicon: string };
  paradigm(project: Project, root: string, cell: string, spelling: string): string;
  tableau(project: Project, root: string, cell: string, form: string, spelling: string): string;
  parse(project: Project, word: string): Record<"form" | "root" | "category" | "gloss", string>[];
  test(project: Project): { summary: string; problems: Problem[] };
  problems(project: Project): Problem[];
}

/** The worker first fetches `languages`. It gives up once `lease`, a blob's URL, is revoked. */
export interface Request {
  question: string;
  languages: string[];
  lease?: string;
}

export type Reply = { value: unknown } | { error: string } | { crash: string } | { stage: string };
