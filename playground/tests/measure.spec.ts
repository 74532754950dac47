// `npm run measure` prints how long the page takes, and saves pictures of it. It is no test of speed.

import type { Page } from "@playwright/test";
import { append, test } from "./support";

/** Waits frame by frame, where an assertion would look ever more rarely. */
async function shown(page: Page, id: string, text: string, what: string, from: number) {
  await page.waitForFunction(
    (wanted) => document.getElementById(wanted.id)?.textContent.includes(wanted.text),
    { id, text },
  );
  console.log(`${what}: ${((Date.now() - from) / 1000).toFixed(1)} s`);
}

async function pictures(page: Page, view: string) {
  for (const width of [375, 1200]) {
    await page.setViewportSize({ width, height: 640 });
    const path = `../build/playground-pictures/${view}-${width}.png`;
    await page.screenshot({ path, fullPage: width < 600 });
  }
}

test("Hebrew", { tag: "@measure" }, async ({ page }) => {
  const start = Date.now();
  await page.goto("");
  await shown(page, "count", "Verbs: ", "the verbs are marked", start);
  await shown(page, "conjugation", "past", "the first is conjugated", start);
  await pictures(page, "hebrew");
});

test("Grammar", { tag: "@measure" }, async ({ page }) => {
  const opened = Date.now();
  await page.goto("#grammar");
  await shown(page, "paradigm", "wepcenoʔ", "Tonkawa's paradigm", opened);
  await shown(page, "problems", "None", "its check", opened);
  await pictures(page, "grammar");
  for (const onset of "mnt") {
    const start = Date.now();
    await append(page, `object(More) := cat:obj_1sg & obl(is(${onset}), obl(is(u), More)).\n`);
    await shown(page, "paradigm", `${onset}upcenoʔ`, "an edit", start);
  }
  const start = Date.now();
  await append(page, "noun_end := edn.");
  await shown(page, "problems", "edn", "a mistake", start);
  await pictures(page, "mistake");
});
