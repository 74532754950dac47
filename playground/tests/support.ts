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

/** In Firefox Playwright types a text key by key, which is slow and no single edit. */
async function insert(field: Locator, text: string): Promise<void> {
  const pasted = await field.evaluate((editor, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    const event = new Event("paste", { bubbles: true, cancelable: true });
    return !editor.dispatchEvent(Object.assign(event, { clipboardData }));
  }, text);
  // A plain field takes only the browser's own paste.
  if (!pasted) await field.page().keyboard.insertText(text);
}

/** Pastes at the end of the grammar. */
export async function append(page: Page, text: string): Promise<void> {
  const editor = page.getByRole("textbox", { name: "Source of the grammar" });
  await editor.press("ControlOrMeta+End");
  await insert(editor, text);
}

/** Pastes a text in place of what a field or an editor holds. */
export async function paste(field: Locator, text: string): Promise<void> {
  await field.press("ControlOrMeta+A");
  await insert(field, text);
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
