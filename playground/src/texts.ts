// The reader's texts in one language. A tab changes only a text that it began itself: editing any
// other, such as one from a link or from another tab, begins a new one.

import { lasting, remember, remembered, thisTab } from "./keeping";
import type { Language } from "./protocol";

const SAMPLE = "sample";

export class Texts {
  private readonly prefix: string;
  /** The open text as this tab last read or wrote it. */
  private seen = "";

  constructor(private readonly language: Language) {
    this.prefix = `text:${language.name}:`;
    // Where a browser still has the one text of an older page, that is the first of the list.
    const older = lasting.saved("text");
    if (older !== undefined && language.name === "hebrew") {
      remember(this.choice, this.add(older));
      if (!lasting.failed) lasting.forget("text");
    }
  }

  private get choice(): string {
    return `open:${this.language.name}`;
  }

  get current(): string {
    const id = remembered(this.choice) ?? SAMPLE;
    return lasting.saved(this.prefix + id) === undefined ? SAMPLE : id;
  }

  get isSample(): boolean {
    return this.current === SAMPLE;
  }

  /** Each text's id and its first words, the newest first. */
  list(): [id: string, title: string][] {
    const own = lasting.under(this.prefix).reverse();
    const title = (id: string) => this.textOf(id).trim().slice(0, 24) || "(empty)";
    return [...own.map((id): [string, string] => [id, title(id)]), [SAMPLE, "Sample"]];
  }

  private textOf(id: string): string {
    return lasting.saved(this.prefix + id) ?? this.language.sample;
  }

  private add(text: string): string {
    const id = `${Date.now()}-${Math.random().toString(36).slice(2, 8)}`;
    lasting.save(this.prefix + id, text);
    return id;
  }

  read(): string {
    thisTab.save(this.choice, this.current);
    return (this.seen = this.textOf(this.current));
  }

  open(id: string): void {
    remember(this.choice, id);
  }

  write(text: string): void {
    let id = this.current;
    // A duplicated tab takes itself for the one that began the text, until the two differ.
    if (thisTab.saved(`began:${id}`) && this.textOf(id) === this.seen) {
      lasting.save(this.prefix + id, text);
    } else {
      id = this.add(text);
      thisTab.save(`began:${id}`, "yes");
    }
    this.seen = text;
    this.open(id);
  }

  /** Only this tab turns to a text from a link. A new tab still opens the reader's own. */
  adopt(text: string): void {
    const same = this.list().find(([id]) => this.textOf(id) === text);
    thisTab.save(this.choice, same?.[0] ?? this.add(text));
  }

  remove(): void {
    lasting.forget(this.prefix + this.current);
    this.open(this.list()[0]?.[0] ?? SAMPLE);
  }
}
