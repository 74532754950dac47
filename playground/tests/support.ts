import { test as base, expect, type Page } from "@playwright/test";
import { deflateSync } from "node:zlib";

/** If this became markup, it would be an element, and ask the test's own server for a file. */
export const MARKUP = "<img src=leak onerror=alert(1)>";

/** Every test fails if the page asks another host for anything, throws, or compiles a grammar. */
export const test = base.extend({
  page: async ({ page, context, baseURL }, use) => {
    const asked: string[] = [];
    const faults: string[] = [];
    const ours = (url: string) => url.replace(/^blob:/, "").startsWith(new URL("/", baseURL).href);
    context.on("request", (request) => asked.push(request.url()));
    await context.route(
      (url) => !ours(url.href),
      (route) => route.abort(),
    );
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => {
      if (/Content Security Policy|dpm: compiling/.test(message.text()))
        faults.push(message.text());
    });
    await use(page);
    // The worker's requests are among them.
    expect(asked).toContain(new URL("dpm.zip", baseURL).href);
    expect(asked.filter((url) => !ours(url))).toEqual([]);
    expect(faults).toEqual([]);
    await expect(page.locator("img[src=leak]")).toHaveCount(0);
  },
});

export function link(view: string, work: string): string {
  return `#${view}=${deflateSync(work).toString("base64url")}`;
}

/** Types at the end of the grammar. */
export async function append(page: Page, text: string): Promise<void> {
  await page.getByRole("textbox", { name: "Source of the grammar" }).focus();
  await page.keyboard.press("ControlOrMeta+End");
  await page.keyboard.insertText(text);
}
