// Links that hold the reader's work.

import { element } from "./dom";

const MOST_BYTES = 4 << 20;
const sharing = element("sharing", HTMLElement);
let edits = 0;

/** A link holds the work as it was, so each change takes it off the page. */
export function withdrawLink(): void {
  edits++;
  sharing.hidden = true;
}

/** Shows and copies a link to `view`, which holds `work` and some settings. */
export async function offerLink(view: string, work: string, settings: object): Promise<void> {
  const [link, before] = [element("link", HTMLInputElement), edits];
  const fields = new URLSearchParams({ [view]: await pack(work), ...settings });
  link.value = new URL(`#${fields.toString()}`, location.href).href;
  const label = element("link-label", HTMLElement);
  label.textContent = "Link to copy";
  if (edits !== before) return;
  sharing.hidden = false;
  link.focus();
  link.select();
  try {
    await navigator.clipboard.writeText(link.value);
    label.textContent = "Link copied";
  } catch {
    // The link is selected, and the reader can copy it.
  }
}

/** Text as it stands in a link, after the `#`, which browsers send to no server. */
async function pack(text: string): Promise<string> {
  const stream = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export async function unpack(packed: string): Promise<string> {
  const binary = atob(packed.replaceAll("-", "+").replaceAll("_", "/"));
  const stream = new Blob([Uint8Array.from(binary, (letter) => letter.charCodeAt(0))]).stream();
  // Firefox reports a failed `Response` as uncaught even when it is caught, so this reads by parts.
  const parts = stream.pipeThrough(new DecompressionStream("deflate")).getReader();
  const decoder = new TextDecoder();
  let [text, size] = ["", 0];
  for (let part = await parts.read(); !part.done; part = await parts.read()) {
    if ((size += part.value.length) > MOST_BYTES) throw new Error("too large");
    text += decoder.decode(part.value, { stream: true });
  }
  return text + decoder.decode();
}
