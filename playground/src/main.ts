// The views, and links to them: `#turkish`, `#grammar`, or with the work to share `#grammar=...`.

import { element, make, notify } from "./dom";
import * as grammar from "./grammar";
import { lasting } from "./keeping";
import { offerLink, unpack, withdrawLink } from "./links";
import * as reader from "./reader";
import { languages } from "./site";

const places = [...languages, { name: "grammar", title: "Grammar" }];
const tabs = places.map(({ name, title }) => make("a", { href: `#${name}` }, title));
let place = "";
let view: typeof grammar | typeof reader = reader;

async function route(): Promise<void> {
  const fields = new URLSearchParams(location.hash.slice(1));
  place = (places.find(({ name }) => fields.has(name)) ?? places[0])?.name ?? "";
  const language = languages.find(({ name }) => name === place);
  notify("");
  withdrawLink();
  view.leave();
  view = language ? reader : grammar;
  if (language) reader.turnTo(language);
  element("reader", HTMLElement).hidden = !language;
  element("workshop", HTMLElement).hidden = Boolean(language);
  for (const tab of tabs) tab.ariaCurrent = tab.hash === `#${place}` ? "page" : null;
  const packed = fields.get(place);
  if (packed) {
    try {
      view.receive(await unpack(packed), fields);
    } catch {
      notify("This link is damaged, cut short or too large, so it was not opened.");
    }
    // A reload is to show later edits. Where nothing is kept, the link is all that there is.
    if (!lasting.failed) history.replaceState(null, "", `#${place}`);
  }
  await view.enter();
}

element("views", HTMLElement).append(...tabs);
element("share", HTMLButtonElement).onclick = () => offerLink(place, ...view.work());
element("retry", HTMLButtonElement).onclick = () => view.enter();
onhashchange = route;
void route();
