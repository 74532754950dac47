// Keeping the reader's work in the browser's storage.

import { element } from "./dom";

const PREFIX = "dpm:";

/** Where storage is refused or full, what is saved lasts as long as the page. */
class Store {
  private readonly unsaved = new Map<string, string>();

  constructor(private readonly open: () => Storage) {}

  get failed(): boolean {
    return this.unsaved.size > 0;
  }

  private items(): Record<string, string | undefined> {
    try {
      return this.open();
    } catch {
      return {};
    }
  }

  save(key: string, value: string): void {
    try {
      this.open().setItem(PREFIX + key, value);
      this.unsaved.delete(PREFIX + key);
    } catch {
      this.unsaved.set(PREFIX + key, value);
    }
    element("unkept", HTMLElement).hidden = !lasting.failed;
  }

  saved(key: string): string | undefined {
    return this.unsaved.get(PREFIX + key) ?? this.items()[PREFIX + key];
  }

  forget(key: string): void {
    this.unsaved.delete(PREFIX + key);
    Reflect.deleteProperty(this.items(), PREFIX + key);
  }

  /** The keys that start with `start`, without it. */
  under(start: string): string[] {
    const keys = new Set([...Object.keys(this.items()), ...this.unsaved.keys()]);
    const found = [...keys].filter((key) => key.startsWith(PREFIX + start));
    return found.map((key) => key.slice((PREFIX + start).length)).sort();
  }
}

/** All tabs share this. */
export const lasting = new Store(() => localStorage);
/** This outlives a reload, and no other tab sees it. */
export const thisTab = new Store(() => sessionStorage);

/** A choice that this tab keeps to, and that a new tab starts from. */
export function remember(key: string, value: string): void {
  thisTab.save(key, value);
  lasting.save(key, value);
}

export function remembered(key: string): string | undefined {
  return thisTab.saved(key) ?? lasting.saved(key);
}
