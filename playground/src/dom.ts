// Building the page. Text goes in as text; only `report` takes markup, and only from dpm.

export function element<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page lacks #${id}`);
  return found;
}

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function table(header: string[], rows: (Node | string)[][]): HTMLTableElement {
  const heads = header.map((name) => make("th", { scope: "col" }, name));
  const body = rows.map((row) => make("tr", {}, ...row.map((cell) => make("td", {}, cell))));
  return make("table", {}, make("thead", {}, make("tr", {}, ...heads)), make("tbody", {}, ...body));
}

export function report(html: string): Node {
  return make("template", { innerHTML: html }).content;
}

export function hint(text: string): Node {
  return make("p", { className: "hint" }, text);
}

/** Whether a job ended because it was stopped, or because a newer one took its place. */
export function dropped(error: unknown): boolean {
  return error instanceof DOMException && error.name === "AbortError";
}

/** Show what `work` gives, or why it failed. Until then the old content is dimmed. */
export async function fill(target: HTMLElement, work: () => Promise<Node>): Promise<void> {
  target.ariaBusy = "true";
  try {
    target.replaceChildren(await work());
  } catch (error) {
    if (dropped(error)) return;
    target.replaceChildren(make("span", { className: "error" }, (error as Error).message));
  }
  target.ariaBusy = "false";
}

export function notify(message: string): void {
  element("notice", HTMLElement).textContent = message;
}

/** Runs `action` once typing pauses. */
export function debounced(action: () => void): () => void {
  let timer = 0;
  return () => {
    clearTimeout(timer);
    timer = window.setTimeout(action, 250);
  };
}

/** The option that is `wanted` is chosen if there is one, and else the first. */
export function offer(
  select: HTMLSelectElement,
  options: [value: string, label: string][],
  wanted: string,
): void {
  select.replaceChildren(
    ...options.map(([value, label]) => new Option(label, value, false, value === wanted)),
  );
}

export function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text]));
  make("a", { href, download: name }).click();
  setTimeout(() => {
    URL.revokeObjectURL(href);
  }, 60_000);
}
