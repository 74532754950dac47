// No edit is lost to another tab, a link, or a browser that refuses.

import { expect, type Page } from "@playwright/test";
import { append, confirmNext, link, paste, share, test, withoutPython } from "./support";

const SMALL = JSON.stringify({ source: "% theirs\n", root: "", category: "", word: "" });

test.beforeEach(({ context }) => withoutPython(context));

/** The editor draws only the lines in view, so this goes to the last. */
async function ending(page: Page) {
  await page.locator("#source .cm-content").press("ControlOrMeta+End");
  return page.locator("#source .cm-line").last();
}

test("a tab that changes only Word leaves another tab's edit alone", async ({ page, context }) => {
  const other = await context.newPage();
  for (const tab of [page, other]) await tab.goto("#grammar");
  await page.bringToFront();
  await append(page, "% mine");
  await other.bringToFront();
  await other.locator("#word").fill("picen");
  await page.bringToFront();
  await page.reload();
  await expect(await ending(page)).toHaveText("% mine");

  await other.bringToFront();
  await append(other, "% yours");
  await expect(other.locator("#notice")).toContainText("now kept as tonkawa-1");
  for (const [tab, last] of [
    [other, "% yours"],
    [page, "% mine"],
  ] as const) {
    await tab.bringToFront();
    await tab.reload();
    await expect(await ending(tab)).toHaveText(last);
  }
});

test("two tabs keep two texts", async ({ page, context }) => {
  await page.goto("");
  await paste(page.locator("#text"), "אחת");
  const other = await context.newPage();
  await other.goto("");
  await expect(other.locator("#text")).toHaveValue("אחת");
  await paste(other.locator("#text"), "שתיים");
  for (const tab of [page, other]) await tab.reload();
  await expect(page.locator("#text")).toHaveValue("אחת");
  await expect(other.locator("#text")).toHaveValue("שתיים");
  await expect(other.locator("#texts option")).toHaveText(["שתיים", "אחת", "Sample"]);
});

test("a shared text outlives a reload, and never overwrites one's own", async ({ page }) => {
  await page.goto("");
  await paste(page.locator("#text"), "שלי");
  await page.goto(link("hebrew", "שלך"));
  await expect(page).toHaveURL(/#hebrew$/);
  await page.reload();
  await expect(page.locator("#text")).toHaveValue("שלך");
  await page.locator("#text").press("Space");
  await page.reload();
  await expect(page.locator("#text")).toHaveValue(/^ שלך$|^שלך $/);
  await page.locator("#texts").selectOption({ label: "שלי" });
  await expect(page.locator("#text")).toHaveValue("שלי");
});

test("discarding the edits to a shared grammar brings back what was shared", async ({ page }) => {
  await page.goto(link("grammar", SMALL));
  await expect(page.locator("#example")).toHaveValue("shared-1");
  await append(page, "% mine");
  confirmNext(page);
  await page.getByRole("button", { name: "Discard edits" }).click();
  await expect(page.locator("#source .cm-content")).toHaveText("% theirs");
  await expect(page.locator("#example")).toHaveValue("shared-1");
  confirmNext(page);
  await page.getByRole("button", { name: "Delete" }).click();
  await expect(page.locator("#example option", { hasText: "shared-1" })).toHaveCount(0);
});

test("a link goes away at any edit, and holds the spellings", async ({ page }) => {
  await page.goto("#grammar");
  await append(page, "% mine");
  await share(page);
  await ending(page);
  await page.keyboard.press("Backspace");
  await expect(page.locator("#link")).toBeHidden();
  await share(page);
  await append(page, "pasted");
  await expect(page.locator("#link")).toBeHidden();
  await share(page);
  await page.locator("#source .cm-content").press("x");
  await expect(page.locator("#link")).toBeHidden();

  await page.goto("#hebrew");
  await page.getByLabel("Vowels", { exact: true }).check();
  await page.locator("#table-spelling").selectOption("spoken");
  const shared = await share(page);
  await page.getByLabel("Pronunciation").check();
  await expect(page.locator("#link")).toBeHidden();
  await page.locator("#table-spelling").selectOption("written");
  await page.goto(shared);
  await expect(page.getByLabel("Vowels", { exact: true })).toBeChecked();
  await expect(page.locator("#table-spelling")).toHaveValue("spoken");
});

test("where storage and the clipboard refuse, the page says so and works on", async ({ page }) => {
  await page.addInitScript(`
    for (const name of ["localStorage", "sessionStorage"])
      Object.defineProperty(window, name, { get() { throw new DOMException("", "SecurityError"); } });
    if (navigator.clipboard) navigator.clipboard.writeText = () => Promise.reject(new DOMException("", "NotAllowedError"));
  `);
  await page.goto(link("hebrew", "שלך"));
  await expect(page.locator("#unkept")).toBeVisible();
  await page.reload();
  await expect(page.locator("#text")).toHaveValue("שלך");
  await page.getByRole("link", { name: "Grammar" }).click();
  await append(page, "% mine");
  for (const name of ["ulwa", "tonkawa"]) await page.locator("#example").selectOption(name);
  await expect(await ending(page)).toHaveText("% mine");
  expect(await share(page)).toContain("#grammar=");
  await expect(page.locator("#link-label")).toHaveText("Link to copy");
});

test("full storage is reported at the edit that it refuses", async ({ page }) => {
  await page.goto("#grammar");
  await append(page, "% kept");
  await expect(page.locator("#unkept")).toBeHidden();
  await page.evaluate(
    `Storage.prototype.setItem = () => { throw new DOMException("", "QuotaExceededError"); }; 0`,
  );
  await append(page, ", and not kept");
  await expect(page.locator("#unkept")).toBeVisible();
});

test("what an older page kept is still there", async ({ page }) => {
  await page.goto("");
  await page.evaluate((draft) => {
    localStorage.setItem("dpm:text", "ישן");
    localStorage.setItem("dpm:draft:shared-1", draft);
    localStorage.setItem("dpm:example", "shared-1");
  }, SMALL);
  await page.reload();
  await expect(page.locator("#text")).toHaveValue("ישן");
  await page.getByRole("link", { name: "Grammar" }).click();
  await expect(page.locator("#source .cm-content")).toHaveText("% theirs");
});
