// Keeping the reader's work: in the browser's storage, and in links.

import { notify } from "./dom";

const PREFIX = "dpm:";
const MOST_BYTES = 4 << 20;
// Where storage is refused or full, work lasts as long as the page.
const unsaved = new Map<string, string>();

function storage(): Record<string, string | undefined> {
  try {
    return localStorage;
  } catch {
    return {};
  }
}

export function save(key: string, value: string): void {
  try {
    localStorage.setItem(PREFIX + key, value);
    unsaved.delete(PREFIX + key);
  } catch {
    unsaved.set(PREFIX + key, value);
    notify("This browser does not keep your edits. Download or share them before you leave.");
  }
}

export function saved(key: string): string | undefined {
  return unsaved.get(PREFIX + key) ?? storage()[PREFIX + key];
}

export function forget(key: string): void {
  unsaved.delete(PREFIX + key);
  Reflect.deleteProperty(storage(), PREFIX + key);
}

/** The keys that start with `start`, without it. */
export function savedUnder(start: string): string[] {
  const keys = [...Object.keys(storage()), ...unsaved.keys()];
  const found = keys.filter((key) => key.startsWith(PREFIX + start));
  return found.map((key) => key.slice((PREFIX + start).length)).sort();
}

/** Text as it stands in a link, after the `#`, which browsers send to no server. */
export async function pack(text: string): Promise<string> {
  const stream = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export async function unpack(packed: string): Promise<string> {
  const binary = atob(packed.replaceAll("-", "+").replaceAll("_", "/"));
  let size = 0;
  const capped = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, next) {
      if ((size += chunk.length) > MOST_BYTES) throw new Error("too large");
      next.enqueue(chunk);
    },
  });
  const stream = new Blob([Uint8Array.from(binary, (letter) => letter.charCodeAt(0))]).stream();
  const inflated = stream.pipeThrough(new DecompressionStream("deflate"));
  return new Response(inflated.pipeThrough(capped)).text();
}
