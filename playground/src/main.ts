// The two views, and links to them: `#grammar`, or with the work to share `#grammar=...`.

import { element, notify } from "./dom";
import * as grammar from "./grammar";
import * as hebrew from "./hebrew";
import { pack, unpack } from "./keeping";

const views = { hebrew, grammar };
const sharing = element("sharing", HTMLElement);
let current: keyof typeof views = "hebrew";

async function route(): Promise<void> {
  const [name, packed] = location.hash.slice(1).split("=");
  current = name === "grammar" ? "grammar" : "hebrew";
  notify("");
  sharing.hidden = true;
  grammar.leave();
  for (const id of Object.keys(views)) {
    element(id, HTMLElement).hidden = id !== current;
    element(`to-${id}`, HTMLElement).ariaCurrent = id === current ? "page" : null;
  }
  if (packed) {
    try {
      views[current].receive(await unpack(packed));
    } catch {
      notify("This link is damaged, cut short or too large, so it was not opened.");
    }
    // A reload is to show later edits, and not the link again.
    history.replaceState(null, "", `#${current}`);
  }
  await views[current].enter();
}

element("share", HTMLButtonElement).onclick = async () => {
  const link = element("link", HTMLInputElement);
  const label = element("link-label", HTMLElement);
  link.value = new URL(`#${current}=${await pack(views[current].work())}`, location.href).href;
  try {
    await navigator.clipboard.writeText(link.value);
    label.textContent = "Link copied";
  } catch {
    label.textContent = "Link to copy";
  }
  sharing.hidden = false;
  link.focus();
  link.select();
};

// A link holds the work as it was.
addEventListener("input", () => (sharing.hidden = true));
onhashchange = route;
void route();
