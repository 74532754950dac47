// `npm run measure` prints how long the page takes, and saves pictures of it. It is no test of speed.

import type { Page } from "@playwright/test";
import { append, settled, test } from "./support";

/** Seconds by the clock, and of all the browser's processes, which a busy machine stretches less. */
async function now(page: Page): Promise<[number, number]> {
  const session = await page.context().browser()?.newBrowserCDPSession();
  const processes = (await session?.send("SystemInfo.getProcessInfo"))?.processInfo ?? [];
  return [Date.now() / 1000, processes.reduce((sum, { cpuTime }) => sum + cpuTime, 0)];
}

/** Looks often, where an assertion would look ever more rarely. */
async function shown(page: Page, id: string, text: string, what: string, from: [number, number]) {
  await page.waitForFunction(
    (wanted) => document.getElementById(wanted.id)?.textContent.includes(wanted.text),
    { id, text },
    { polling: 50 },
  );
  const [clock, cpu] = await now(page);
  console.log(`${what}: ${(clock - from[0]).toFixed(1)} s, ${(cpu - from[1]).toFixed(1)} s of CPU`);
}

async function pictures(page: Page, view: string) {
  for (const colorScheme of ["dark", "light"] as const) {
    await page.emulateMedia({ colorScheme });
    for (const width of [375, 1200]) {
      await page.setViewportSize({ width, height: 720 });
      const path = `../build/playground-pictures/${view}-${colorScheme}-${width}.png`;
      await page.screenshot({ path, fullPage: width < 600 });
    }
  }
}

for (const language of ["hebrew", "turkish", "arabic"]) {
  test(language, { tag: "@measure" }, async ({ page }) => {
    const start = await now(page);
    await page.goto(`#${language}`);
    await shown(page, "analyses", "dictionary", "the first sentence is read", start);
    await shown(page, "tables", "singular", "its first word has a table", start);
    await settled(page, "#marked");
    await pictures(page, language);
  });
}

test("Grammar", { tag: "@measure" }, async ({ page }) => {
  const opened = await now(page);
  await page.goto("#grammar");
  await shown(page, "paradigm", "wepcenoʔ", "Tonkawa's paradigm", opened);
  await shown(page, "problems", "None", "its check", opened);
  await pictures(page, "grammar");
  for (const onset of "mnt") {
    const start = await now(page);
    await append(page, `object(More) := cat:obj_1sg & obl(is(${onset}), obl(is(u), More)).\n`);
    await shown(page, "paradigm", `${onset}upcenoʔ`, "an edit", start);
  }
  const start = await now(page);
  await append(page, "noun_end := edn.");
  await shown(page, "problems", "edn", "a mistake", start);
  await pictures(page, "mistake");
});
