import {
  test as base,
  expect,
  type BrowserContext,
  type Locator,
  type Page,
} from "@playwright/test";
import { deflateSync } from "node:zlib";

/** If this became markup, it would be an element, and ask the test's own server for a file. */
export const MARKUP = "<img src=leak onerror=alert(1)>";

/** Every test fails if the page asks another host for anything, throws, or compiles a grammar. */
export const test = base.extend({
  page: async ({ page, context, baseURL, browserName }, use) => {
    const asked: string[] = [];
    const faults: string[] = [];
    const ours = (url: string) => url.replace(/^blob:/, "").startsWith(new URL("/", baseURL).href);
    context.on("request", (request) => asked.push(request.url()));
    // In Firefox an intercepted page may never finish loading. Its requests are still checked below.
    if (browserName !== "firefox")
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
    // Chromium tells of the worker's requests too.
    if (browserName === "chromium" && page.workers().length)
      expect(asked.filter((url) => url.endsWith("/dpm.bundle"))).not.toEqual([]);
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

/** Puts a text in place of what a field or an editor holds, as pasting does. */
export async function paste(field: Locator, text: string): Promise<void> {
  await field.focus();
  await field.page().keyboard.press("ControlOrMeta+A");
  await field.page().keyboard.insertText(text);
}

export async function settled(page: Page, ...ids: string[]): Promise<void> {
  for (const id of ids) await expect(page.locator(id)).toHaveAttribute("aria-busy", "false");
}

export function confirmNext(page: Page): void {
  page.once("dialog", (dialog) => void dialog.accept());
}

export async function share(page: Page): Promise<string> {
  await page.getByRole("button", { name: "Share" }).click();
  await expect(page.locator("#link")).toBeFocused();
  return page.locator("#link").inputValue();
}

/** For tests of keeping and sharing, which need no answers: Python is never started. */
export async function withoutPython(context: BrowserContext): Promise<void> {
  await context.addInitScript("window.Worker = class { postMessage() {} terminate() {} }");
}
