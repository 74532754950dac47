// A word's table of forms. One that is too wide shows a column at a time, with a button for each.

import { make } from "./dom";
import type { Grid } from "./protocol";

export function gridOf(grid: Grid, lang: string, prose: (text: string) => (Node | string)[]): Node {
  const { title, header, rows, notes, stubs } = grid;
  const columns = header.map((name) => [make("th", { scope: "col" }, name)] as HTMLElement[]);
  const head = make("thead", {}, make("tr", {}, ...columns.flat()));
  const body = make("tbody", {});
  const above: HTMLTableCellElement[] = [];
  for (const row of rows) {
    const line = body.insertRow();
    for (const [column, { text, strong, joined }] of row.entries()) {
      const form = make("bdi", { lang }, strong && !joined ? make("mark", {}, text) : text);
      const cell = column < stubs ? make("th", { scope: "row" }, text) : make("td", {}, form);
      if (joined && above[column]) above[column].rowSpan++;
      else columns[column]?.push((above[column] = line.appendChild(cell)));
    }
  }
  const buttons = header.slice(stubs).map((name) => make("button", {}, name));
  const turnTo = (wanted: number) => {
    for (const [number, button] of buttons.entries()) {
      button.ariaPressed = String(number === wanted);
      for (const cell of columns[stubs + number] ?? [])
        cell.classList.toggle("aside", number !== wanted);
    }
  };
  for (const [number, button] of buttons.entries()) {
    button.onclick = () => {
      turnTo(number);
    };
  }
  turnTo(
    Math.max(
      0,
      columns.findIndex((cells) => cells.some((cell) => cell.querySelector("mark"))) - stubs,
    ),
  );
  return make(
    "div",
    { className: "grid" },
    title && make("h3", {}, ...prose(title)),
    buttons.length > 1
      ? make("div", { className: "columns", role: "group", ariaLabel: "Columns" }, ...buttons)
      : "",
    make("table", {}, header.some(Boolean) ? head : "", body),
    ...notes.map((note) => make("p", {}, ...prose(note))),
  );
}

export function fit(tables: HTMLElement): void {
  for (const grid of tables.querySelectorAll(".grid")) {
    grid.classList.remove("narrow");
    grid.classList.toggle("narrow", grid.scrollWidth > grid.clientWidth);
  }
}
