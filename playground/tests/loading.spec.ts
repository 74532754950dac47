import { expect } from "@playwright/test";
import { settled, test } from "./support";

test("a download that breaks off is an error, and can be tried again", async ({
  page,
  request,
}) => {
  await page.addInitScript("delete AbortSignal.any");
  const files = [
    "pyodide.asm.wasm",
    "python_stdlib.zip",
    "pyodide.asm.mjs",
    "dpm.bundle",
    "hebrew.bundle",
  ];
  for (const file of files) {
    await request.get(`/cut/${file}`);
    if (file === files[0]) await page.goto("");
    else await page.getByRole("button", { name: "Try again" }).click();
    const named = file.endsWith(".mjs") ? "Python" : file;
    await expect(page.locator("#failure")).toContainText(`The download of ${named} failed.`);
    await expect(page.getByRole("progressbar")).toBeHidden();
  }
  await page.getByRole("button", { name: "Try again" }).click();
  await expect(page.locator("#analyses")).toContainText("we went");
  await expect(page.locator("#failure")).toBeHidden();
});

test("a language is fetched only when it is chosen", async ({ page, request }) => {
  const fetched = async () =>
    (await (await request.get("/asked")).text()).match(/\b(hebrew|turkish|arabic)\.bundle/g);
  await fetched();
  await page.goto("#grammar");
  await expect(page.locator("#paradigm")).toContainText("wepcenoʔ");
  expect(await fetched()).toBeNull();
  await page.getByRole("link", { name: "Turkish" }).click();
  await settled(page, "#marked");
  expect(await fetched()).toEqual(["turkish.bundle"]);
});
