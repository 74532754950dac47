import { expect } from "@playwright/test";
import { readFileSync } from "node:fs";
import { append, link, MARKUP, paste, settled, test } from "./support";

const TONKAWA = readFileSync(new URL("../../grammars/tonkawa.mcuf", import.meta.url), "utf8");
const LAST_LINE = TONKAWA.split("\n").length;
const COMMAND_LINE = /dpm (check|explain|info|test)| --[a-z]/;
const PLAIN = { source: TONKAWA, root: "picena", category: "noun", word: "picen" };

test("an edit shows, survives a reload, and can be downloaded and shared", async ({
  page,
  browserName,
}) => {
  await page.goto("#grammar");
  await expect(page.locator("#paradigm")).toContainText("wepcenoʔ");
  await expect(page.locator("#tableau tr", { hasText: "☞" })).toContainText("wep.ce.noʔ");
  await expect(page.locator("#parse")).toContainText("p.(a;e;i;o;u).c.e.n.");
  const colour = (text: string) =>
    page
      .locator(".cm-line span", { hasText: text })
      .first()
      .evaluate((token) => getComputedStyle(token).color);
  expect(await colour(":- include")).not.toBe(await colour("% Tonkawa"));

  await append(page, "object(More) := cat:obj_1sg & obl(is(m), obl(is(u), Mroe)) & nuon.");
  await expect(page.locator("#problems")).toContainText(`line ${LAST_LINE} error`);
  await expect(page.locator(".cm-lintRange-error")).toHaveText("nuon");
  await page.keyboard.press("ControlOrMeta+Z");
  const clause = "object(More) := cat:obj_1sg & obl(is(m), obl(is(u), More)).";
  await append(page, clause);
  await expect(page.locator("#paradigm")).toContainText("mupcenoʔ");
  await expect(page.locator("#problems")).toHaveText("None.");

  await page.reload();
  await expect(page.locator("#paradigm")).toContainText("mupcenoʔ");
  // Playwright gets no word of this download from Firefox.
  if (browserName !== "firefox") {
    const download = page.waitForEvent("download");
    await page.getByRole("button", { name: "Download the grammar" }).press("Enter");
    expect(readFileSync(await (await download).path(), "utf8")).toBe(TONKAWA + clause);
  }

  await page.getByRole("button", { name: "Share" }).press("Enter");
  await expect(page.locator("#link")).toBeFocused();
  const shared = await page.locator("#link").inputValue();
  page.once("dialog", (dialog) => void dialog.accept());
  await page.getByRole("button", { name: "Discard edits" }).press("Enter");
  await expect(page.locator("#paradigm")).not.toContainText("mupcenoʔ");
  await page.goto(shared);
  await expect(page.locator("#paradigm")).toContainText("mupcenoʔ");
  await expect(page.locator("#example")).toHaveValue("shared-1");
});

test("every example starts with a tableau, a paradigm and a parse", async ({ page }) => {
  await page.goto("#grammar");
  const names = await page.locator("#example option").allTextContents();
  expect(names).toEqual(expect.arrayContaining(["hebrew", "moras", "tagalog"]));
  for (const name of names) {
    await page.locator("#example").selectOption(name);
    for (const output of ["#tableau", "#paradigm", "#parse"]) {
      await expect(page.locator(output), name).toHaveAttribute("aria-busy", "false");
      expect(await page.locator(`${output} table`).count(), name + output).toBeGreaterThan(0);
    }
  }
});

test("markup in a link, a gloss, a word or a mistake stays text", async ({ page }) => {
  const glossed = TONKAWA.replace("word & cat:Category", `word & cat:(Category & sem:'${MARKUP}')`);
  const source = `${glossed}categories :: [sem:string].\n`;
  await page.goto(link("grammar", JSON.stringify({ ...PLAIN, source })));
  await expect(page.locator("#paradigm caption").first()).toContainText(MARKUP);
  await expect(page.locator("#parse td", { hasText: MARKUP }).first()).toBeVisible();
  await page.locator("#word").fill(MARKUP);
  await expect(page.locator("#parse .error")).toContainText(MARKUP);
  await append(page, `:- include('${MARKUP}').`);
  await expect(page.locator("#problems")).toContainText(MARKUP);
  await expect(page.locator("img[src=leak]")).toHaveCount(0);

  const huge = link("grammar", JSON.stringify({ ...PLAIN, source: " ".repeat(5 << 20) }));
  for (const damaged of ["#grammar=AAAA", link("grammar", '{"source": 1}'), huge]) {
    await page.goto(damaged);
    await expect(page.getByRole("alert")).toContainText("This link is damaged");
    await expect(page.locator("#word")).toHaveValue(MARKUP);
  }
});

test("a looping grammar gives way to the next edit, and can be stopped", async ({ page }) => {
  const replies: unknown[] = [];
  await page.exposeFunction("record", (reply: unknown) => replies.push(reply));
  await page.addInitScript(`Worker = class extends Worker {
    constructor(...given) { super(...given); this.addEventListener("message", (e) => record(e.data)); }
  }`);
  await page.goto(link("grammar", JSON.stringify(PLAIN)));
  const loop = async () => {
    await expect(page.locator("#tableau")).toHaveAttribute("aria-busy", "false");
    await append(
      page,
      "noun_end := loop(0).\n" +
        "loop(N & less_than(60)) := loop(plus(N, 1)).\nloop(N & less_than(60)) := loop(plus(1, N)).",
    );
    await expect(page.locator("#tableau")).toHaveAttribute("aria-busy", "true");
    await page.waitForTimeout(1000);
    await expect(page.getByRole("status")).toHaveText("Working…");
  };
  await loop();
  await page.keyboard.press("ControlOrMeta+Z");
  await expect(page.locator("#tableau")).toHaveAttribute("aria-busy", "false");
  await expect(page.locator("#tableau")).toContainText("picen");
  // Had the loop run on, it would have ended at a limit.
  expect(replies).toContainEqual({ error: "Stopped." });

  await loop();
  await page.getByRole("button", { name: "Stop" }).press("Enter");
  await expect(page.getByRole("status")).toContainText("Stopped");
  await paste(page.locator("#source .cm-content"), TONKAWA);
  await expect(page.locator("#parse")).toHaveAttribute("aria-busy", "false");
  await expect(page.locator("#parse")).toContainText("noun");
});

test("a loop that grows its root is marked at its line", async ({ page }) => {
  await page.goto("#grammar");
  await append(page, "stem(R, More) := stem([a|R], More).");
  await expect(page.locator("#problems")).toContainText(
    `line ${LAST_LINE} error: stem/2 seems to loop`,
  );
  await expect(page.locator(".cm-lintRange-error")).toHaveText("stem");
  await expect(page.locator("#paradigm")).toContainText("seems to loop");
  await expect(page.locator("#workshop")).not.toContainText(COMMAND_LINE);
  await expect(page.getByRole("status")).toHaveText("Ready");
});

test("a grammar with a mistake shows nothing of the last example", async ({ page }) => {
  await page.goto("#grammar");
  await append(page, "noun_end := edn.");
  await page.locator("#example").selectOption("ulwa");
  await expect(page.locator("#tableau")).toContainText("siwakanak");
  await page.locator("#example").selectOption("tonkawa");
  await expect(page.locator("#problems")).toContainText("edn");
  await expect(page.locator("#paradigm .error")).toContainText("edn");
  await expect(page.locator("#answers table, #types select")).toHaveCount(0);
});

test("the lines of a problem stay apart, and send nobody to a command line", async ({ page }) => {
  const source = TONKAWA.replace("verb | noun.", "verb | noun | adverb.");
  await page.goto(link("grammar", JSON.stringify({ ...PLAIN, source, category: "nuon" })));
  const problem = page.locator("#problems li", { hasText: "1 cell has no form" });
  expect(await problem.innerText()).toMatch(/\n *the tableau says why\n/);
  await expect(page.locator("#tableau")).toContainText("did you mean 'noun'");
  await expect(page.locator("#workshop")).not.toContainText(COMMAND_LINE);
});

test("the whole tutorial can be followed in a new grammar", async ({ page }) => {
  const tutorial = readFileSync(new URL("../../docs/start/tutorial.md", import.meta.url), "utf8");
  const blocks = (opening: string) =>
    Array.from(
      tutorial.matchAll(new RegExp(`\`\`\`${opening}\n([^]*?)\`\`\`\n`, "g")),
      ([, text]) => text ?? "",
    );
  const parts = blocks("prolog \\w+=yawelmani.mcuf");
  const editor = (name: string) => page.getByRole("textbox", { name, exact: true });
  await page.goto("#grammar");
  await page.getByRole("button", { name: "New" }).click();
  await page.getByLabel("Name of the new grammar").fill("yawelmani");
  await page.keyboard.press("Enter");
  await expect(page.locator("#example")).toHaveValue("yawelmani");
  await expect(editor("Source of the grammar")).toHaveText("");

  await paste(editor("Expected forms"), blocks("csv file=forms.csv").join(""));
  await append(page, parts.slice(0, -1).join(""));
  await expect(page.locator("#verdict")).toContainText("3 passed, 1 failed");
  await expect(page.locator("#verdict")).toContainText(
    "forms, line 4 error: l.i.h.m aorist: missing lihimhin",
  );
  await page.locator("#root").fill("l.i.h.m");
  await page.locator("#types select").selectOption("aorist");
  await page.getByLabel("Why not").fill("lihimhin");
  await expect(page.locator("#tableau")).toContainText("loses to lihmhin");

  await paste(
    editor("Source of the grammar"),
    parts.join("").replace("onset_required.", "onset_required & no_clusters."),
  );
  await expect(page.locator("#verdict")).toHaveText("4 passed");
  await page.getByLabel("Why not").fill("lihmhin");
  await expect(page.locator("#tableau")).toContainText("Nearest miss");

  await paste(editor("Lexicon"), blocks("csv file=verbs.csv").join("") + "q.a.t,,mistyped\n");
  await expect(page.locator("#problems")).toContainText("lexicon, line 5 error");
  await paste(editor("Lexicon"), blocks("csv file=verbs.csv").join(""));
  await page.locator("#word").fill("logiwmi");
  await expect(page.locator("#parse")).toContainText("pulverize");
  await settled(page, "#problems");
  await expect(page.locator("#problems")).toHaveText("None.");
  await expect(page.locator("#workshop")).not.toContainText(COMMAND_LINE);
  await page.reload();
  await expect(page.locator("#parse")).toContainText("pulverize");
});
