import { expect, type Page } from "@playwright/test";
import { link, MARKUP, paste, settled, test, withoutPython } from "./support";

const words = (page: Page) => page.locator("#marked [role=option]");
const word = (page: Page, text: string) =>
  page.getByRole("option", { name: text, exact: true }).and(words(page));
const first = (page: Page) => page.locator(".analysis").first();

/** The words as they stand on the screen, from the left. */
function fromTheLeft(page: Page): Promise<string[]> {
  return words(page).evaluateAll((spans) =>
    spans
      .sort((a, b) => a.getBoundingClientRect().x - b.getBoundingClientRect().x)
      .map((span) => span.textContent),
  );
}

async function read(page: Page, text: string): Promise<void> {
  await paste(page.locator("#text"), text);
  await expect(page.locator("#marked")).toHaveText(text.replaceAll("\n", ""));
  await settled(page, "#marked", "#analyses");
}

test("a Hebrew text is read in plain words, in order, pointed and pronounced", async ({ page }) => {
  await page.goto("");
  await test.step("the first word", async () => {
    await expect(first(page)).toContainText(
      "vekʃehaˈlaχnu and + when + we went paʿal, past; root ה־ל־ך",
    );
    await expect(first(page).locator("li")).toContainText(["הָלַךְ".normalize(), "and: ", "when: "]);
    await expect(page.locator("#tables mark")).toHaveText("הָלַכְנוּ".normalize());
  });
  await test.step("a noun and a preposition", async () => {
    await word(page, "הילדים").click();
    await expect(first(page)).toContainText("the + children noun, masculine, plural; root י־ל־ד");
    await expect(page.locator("#tables mark")).toHaveText("יְלָדִים".normalize());
    await word(page, "לכם").click();
    await expect(first(page)).toContainText("to you (m. pl.)");
  });
  await test.step("each analysis has the table of its own word", async () => {
    await read(page, "שרה");
    await page.locator("#analyses details").evaluateAll((all) => {
      for (const details of all) details.setAttribute("open", "");
    });
    const verbs = await page.locator(".analysis", { hasText: /paʿal|piʿel/ }).all();
    expect(verbs.length).toBeGreaterThan(2);
    for (const analysis of verbs) {
      await analysis.getByRole("radio").check();
      await settled(page, "#tables");
      await expect(page.locator("#tables mark").first()).toContainText(
        await analysis.locator("bdi").first().innerText(),
      );
    }
  });
  await test.step("words of two directions keep their order", async () => {
    await read(page, "החברה Microsoft רכשה Waze בשנת 2013.");
    expect(await fromTheLeft(page)).toEqual(["בשנת", "Waze", "רכשה", "Microsoft", "החברה"]);
    await read(page, "Google Maps עובד");
    expect(await fromTheLeft(page)).toEqual(["עובד", "Google", "Maps"]);
  });
  await test.step("the switches", async () => {
    // The emoji is one code point, but two units of a JavaScript string.
    await read(page, "🙂 וכשהלכנו, 3 times: גמרתי!");
    await page.getByLabel("Vowels", { exact: true }).check();
    await expect(page.locator("#marked")).toHaveText("🙂 וּכְשֶׁהָלַכְנוּ, 3 times: גָּמַרְתִּי!".normalize());
    await page.getByLabel("Pronunciation").check();
    await expect(page.locator("#marked")).toHaveText("🙂 vekʃehaˈlaχnu, 3 times: gaˈmarti!");
    expect(await fromTheLeft(page)).toEqual(["vekʃehaˈlaχnu", "times", "gaˈmarti"]);
    await page.getByLabel("Pronunciation").uncheck();
  });
  await test.step("English is no Hebrew", async () => {
    await read(page, "I have no time at home.");
    await expect(page.locator("#foreign")).toContainText("There is no Hebrew in this text");
    await expect(words(page)).toHaveCount(0);
    await expect(page.locator("#marked p")).toHaveAttribute("dir", "ltr");
    await expect(page.locator(".analysis, #tables table")).toHaveCount(0);
    await read(page, "כתבתי\nhave time");
    await expect(page.locator("#marked .known")).toHaveText(["כתבתי"]);
  });
  await test.step("the search box", async () => {
    const searches = {
      כתבתי: "I wrote",
      katavnu: "we wrote",
      "כ־ת־ב": "he dictated",
      "g.m.r": "he finished",
      "to write": "he wrote",
      book: "book",
    };
    for (const [query, phrase] of Object.entries(searches)) {
      await page.getByRole("searchbox").fill(query);
      await expect(
        page.locator(".phrase").getByText(phrase, { exact: true }).first(),
      ).toBeAttached();
    }
    await page.getByRole("searchbox").fill(MARKUP);
    await expect(page.locator("#analyses")).toContainText("dpm knows no such Hebrew word");
  });
});

test("the place and the focus outlast an edit", async ({ page }) => {
  const lines = Array.from({ length: 40 }, (_, number) => `${number} הם כתבו לנו.`);
  await page.goto(link("hebrew", [...lines, "אני גמרתי"].join("\n")));
  await word(page, "גמרתי").click();
  await expect(first(page)).toContainText("I finished");
  const scrolled = () => page.locator("#marked").evaluate((box) => box.scrollTop);
  const before = await scrolled();
  expect(before).toBeGreaterThan(0);
  await page.locator("#text").press("ControlOrMeta+Home");
  await page.keyboard.insertText("הלכנו ");
  await expect(word(page, "הלכנו")).toBeAttached();
  await expect(page.locator("#marked [aria-selected=true]")).toHaveText("גמרתי");
  await expect(first(page)).toContainText("I finished");
  expect(await scrolled()).toBe(before);

  await paste(page.locator("#text"), "צחקתי ושמרנו");
  for (let stops = 0; stops < 3; stops++) await page.keyboard.press("Tab");
  await expect(first(page)).toContainText("I laughed");
  await expect(page.locator("#marked")).toBeFocused();
  await page.keyboard.press("ArrowLeft");
  await expect(first(page)).toContainText("and + we");
});

test("on a phone a tapped word's analysis is in view, and its table fits", async ({ page }) => {
  await page.setViewportSize({ width: 375, height: 667 });
  await page.goto(link("hebrew", `${MARKUP} ${"הם כתבו לנו. ".repeat(12)}נסביר`));
  await expect(page.locator("#marked")).toContainText(MARKUP);
  await word(page, "נסביר").click();
  await expect(first(page)).toContainText("we will explain");
  await expect(first(page).locator("label")).toBeInViewport({ ratio: 1 });
  await settled(page, "#tables");
  await page.locator("#tables mark").scrollIntoViewIfNeeded();
  await expect(page.locator("#tables mark")).toBeInViewport({ ratio: 1 });
  const overflows = (all: Element[]) => all.map((box) => box.scrollWidth - box.clientWidth);
  expect(Math.max(...(await page.locator("html, .grid").evaluateAll(overflows)))).toBe(0);
  await page.getByRole("button", { name: "past" }).click();
  await expect(page.getByText("הִסְבַּרְנוּ".normalize())).toBeVisible();
});

test("the page is dark where the system is", async ({ page, context, browserName }) => {
  test.skip(browserName === "firefox", "WebDriver BiDi cannot set the colour scheme there");
  await withoutPython(context);
  await page.emulateMedia({ colorScheme: "dark" });
  await page.goto("");
  await expect(page.locator("html")).toHaveCSS("background-color", "rgb(21, 25, 30)");
});

test("Turkish and Arabic are read too, and each keeps its own text", async ({ page }) => {
  await page.goto("#turkish");
  await word(page, "evlerimizden").click();
  await expect(first(page)).toContainText("from our houses");
  await expect(page.locator("#tables mark")).toHaveText("evlerimizden");
  await expect(page.getByRole("switch")).toHaveCount(0);
  await read(page, "Gelmedik.");
  await expect(first(page)).toContainText("we did not come");

  await page.getByRole("link", { name: "Arabic" }).click();
  await read(page, "كتبوا Microsoft وسيذهبون");
  expect(await fromTheLeft(page)).toEqual(["وسيذهبون", "Microsoft", "كتبوا"]);
  await expect(first(page)).toContainText("they wrote Form I, past, masculine; root ك-ت-ب");
  await page.getByLabel("Pronunciation").check();
  await expect(words(page).first()).toHaveText("ˈkatabuː");
  await page.getByRole("link", { name: "Turkish" }).click();
  await expect(page.locator("#text")).toHaveValue("Gelmedik.");
});
