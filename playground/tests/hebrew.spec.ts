import { expect } from "@playwright/test";
import { link, MARKUP, test } from "./support";

test("a text's verbs are marked, analysed and conjugated, by keyboard alone", async ({ page }) => {
  await page.goto("");
  await expect(page.getByRole("progressbar")).toBeVisible();
  await expect(page.locator("#conjugation table").first()).toBeVisible();
  for (let stops = 0; stops < 5; stops++) await page.keyboard.press("Tab");
  await expect(page.getByLabel("Paste Hebrew text")).toBeFocused();
  await page.keyboard.press("ControlOrMeta+A");
  // The emoji is one code point, but two units of a JavaScript string.
  const text = "🙂 וכשהלכנו, 3 times: גמרתי!";
  await page.keyboard.insertText(text);
  await expect(page.locator("#marked button")).toHaveText(["וכשהלכנו", "גמרתי"]);
  await expect(page.locator("#marked")).toHaveText(text);
  await expect(page.locator("#analyses")).toContainText("h.l.k");

  await page.keyboard.press("Tab");
  await page.keyboard.press("ArrowLeft");
  const first = page.locator("#analyses tbody tr").first().locator("td");
  const pointed = "גָּמַרְתִּי".normalize();
  await expect(first).toHaveText([pointed, "gaˈmarti", "g.m.r", "b1 past first sg", "finish"]);
  await expect(page.locator("#conjugation")).toContainText("יִגְמְרוּ".normalize());
  for (const key of ["Tab", "Tab", "End"]) await page.keyboard.press(key);
  await expect(page.locator("#conjugation")).toContainText("jigmeˈru");

  await page.reload();
  await expect(page.getByLabel("Paste Hebrew text")).toHaveValue(text);
});

test("markup in a shared text stays text, and a phone need not scroll sideways", async ({
  page,
}) => {
  await page.setViewportSize({ width: 360, height: 720 });
  await page.goto(link("hebrew", `${MARKUP} כתבו </p>`));
  await expect(page.locator("#marked")).toHaveText(`${MARKUP} כתבו </p>`);
  await expect(page.locator("#conjugation table").first()).toBeVisible();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});
