import { defineConfig } from "@playwright/test";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const { CHROMIUM, PATH = "", PORT = "8713", PYTHON = "python3" } = process.env;
const onPath = ["chromium", "chromium-browser", "google-chrome"]
  .flatMap((name) => PATH.split(delimiter).map((folder) => join(folder, name)))
  .find((path) => existsSync(path));
// The page lies in a subfolder, as on most static hosts.
const baseURL = `http://127.0.0.1:${PORT}/playground/`;

export default defineConfig({
  testDir: "tests",
  outputDir: "../build/playground-tests",
  reporter: "list",
  workers: 1,
  // These end a hang, and are no measure of speed.
  timeout: 600_000,
  expect: { timeout: 120_000 },
  use: {
    baseURL,
    launchOptions: {
      executablePath: CHROMIUM ?? onPath,
      args: ["--disable-gpu", "--disable-quic", "--disable-background-networking"],
    },
  },
  webServer: {
    command: `"${PYTHON}" -m http.server ${PORT} --bind 127.0.0.1 --directory ../build`,
    url: baseURL,
    stderr: "ignore",
  },
});
